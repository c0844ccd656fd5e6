"""The words of a model that overlap its cuts, for a search index."""

cimport cython
from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memmove

from mmtools.kernel.core.block cimport Block, Word, atom_kind, count_graphemes, is_inside_letters
from mmtools.kernel.core.characters cimport HIRAGANA, read_point
from mmtools.kernel.core.memory cimport Buffer, reserve, resized
from mmtools.kernel.trie.trie cimport RULE, Trie, Walk, base_of, code_for, code_of, next_entry, walk_from
from mmtools.kernel.trie.user_trie cimport UserTrie, next_user_entry

cdef tuple HELD_ENDINGS = ("であろう".encode(), "かっ".encode(), "けれ".encode())
cdef const char* NA_ENDING = HELD_ENDINGS[0]
cdef const char* PAST_ENDING = HELD_ENDINGS[1]
cdef const char* CONDITIONAL_ENDING = HELD_ENDINGS[2]


cdef int add_subword(Buffer* found, Word word) except -1 nogil:
    """Keep those that start together in order of length, each once."""
    reserve(found, sizeof(Word))
    cdef Word* words = <Word*>found.data
    cdef size_t count = found.size // sizeof(Word), place = count
    while place and (words[place - 1].start > word.start or words[place - 1].start == word.start and words[place - 1].end >= word.end):
        if words[place - 1].start == word.start and words[place - 1].end == word.end:
            return 0
        place -= 1
    memmove(words + place + 1, words + place, (count - place) * sizeof(Word))
    words[place] = word
    found.size += sizeof(Word)
    return 0


@cython.final
cdef class Subwords:
    """Each search returns a Buffer of Words, by start and then by length, which holds until the next."""

    def __init__(self, Trie model not None, UserTrie user, Trie removed):
        self.model, self.user, self.removed = model, user, removed

    cdef int prepare(self, Block block) except -1 nogil:
        cdef uint32_t* codes = <uint32_t*>resized(&block.scratch.subword_codes, 12 * block.count)
        self.model.encode(block, 0, block.count, codes)
        if self.user is not None:
            self.user.trie.encode(block, 0, block.count, codes + block.count)
        if self.removed is not None:
            self.removed.encode(block, 0, block.count, codes + 2 * block.count)
        return 0

    cdef int add_words_at(self, Block block, size_t start, size_t limit) except -1 nogil:
        cdef const uint32_t* codes = <const uint32_t*>block.scratch.subword_codes.data
        cdef Walk walk
        cdef size_t k
        for k in range(1 + (self.user is not None)):
            if k:
                walk = walk_from(self.user.trie, codes + block.count, start, limit)
            else:
                walk = walk_from(self.model, codes, start, limit)
            while next_user_entry(self.user, &walk) if k else next_entry(&walk):
                if self.removed is not None and self.removed.find(codes + 2 * block.count, start, walk.end):
                    continue
                if walk.value < RULE and count_graphemes(block, start, walk.end) > 1:
                    add_subword(&block.scratch.subwords, Word(start, walk.end))
        return 0

    cdef bint goes_on_with(self, size_t base, const char* ending) noexcept nogil:
        """Does some entry have this ending after the path that led to `base`?"""
        cdef uint32_t point, code
        while ending[0]:
            ending += read_point(<const uint8_t*>ending, &point)
            code = code_for(self.model, point)
            if not code or code_of(self.model.nodes[base + code]) != code:
                return False
            base = base_of(self.model.nodes[base + code])
        return True

    cdef size_t stem_end(self, Block block, Word word) noexcept nogil:
        """Of a Japanese adjective, which is known by the other forms that the model has of it; else 0."""
        cdef const uint32_t* codes = <const uint32_t*>block.scratch.subword_codes.data
        cdef size_t kana = word.end, end, base = 0
        while kana > word.start and atom_kind(block, kana - 1) == HIRAGANA:
            kana -= 1
        for end in range(word.start + 1, word.end if kana < word.end else 0):
            if code_of(self.model.nodes[base + codes[end - 1]]) != codes[end - 1]:
                break
            base = base_of(self.model.nodes[base + codes[end - 1]])
            if end >= max(kana, word.start + 1 + (kana == word.start)) and (
                self.goes_on_with(base, NA_ENDING) or (self.goes_on_with(base, PAST_ENDING) and self.goes_on_with(base, CONDITIONAL_ENDING))
            ):
                return end
        return 0

    cdef const Buffer* inside(self, Block block, Word word) except NULL nogil:
        """The word itself may be among them."""
        cdef size_t atom, stem_end = self.stem_end(block, word)
        block.scratch.subwords.size = 0
        if stem_end:
            add_subword(&block.scratch.subwords, Word(word.start, stem_end))
        for atom in range(word.start, word.end):
            if not is_inside_letters(block, atom) or atom == word.start:
                self.add_words_at(block, atom, word.end)
        return &block.scratch.subwords

    cdef const Buffer* anywhere(self, Block block, Word stretch) except NULL nogil:
        """With each character, or run of letters, that no word covers."""
        cdef Buffer* found = &block.scratch.subwords
        cdef size_t atom, covered = stretch.start, before
        found.size = 0
        for atom in range(stretch.start, stretch.end):
            before = found.size
            self.add_words_at(block, atom, stretch.end)
            if found.size > before:
                covered = max(covered, (<Word*>(found.data + found.size) - 1).end)
            elif atom >= covered:
                covered = atom + 1
                while covered < stretch.end and is_inside_letters(block, covered):
                    covered += 1
                add_subword(found, Word(atom, covered))
        return found
