"""The words of a model that overlap its cuts, for a search index."""

cimport cython
from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memmove

from mmtools.kernel.core.block cimport Block, Word, atom_kind, count_graphemes, first_point, is_inside_letters, starts_word, surface
from mmtools.kernel.core.characters cimport HAN, HIRAGANA, KATAKANA, NUMERAL, cannot_start_word, read_point
from mmtools.kernel.core.memory cimport Buffer, reserve, resized
from mmtools.kernel.trie.trie cimport MAX_ENTRY, RULE, Trie, Walk, base_of, code_for, code_of, next_entry, value_spelled, walk_from
from mmtools.kernel.trie.user_trie cimport UserTrie, next_user_entry

cdef enum:  # logarithms of counts, in hundredths
    NOT_FAR_RARER = 230
    USUAL_WORD = 400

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


cdef inline bint is_inside_term(Block block, size_t atom) noexcept nogil:
    """Of ASCII, such as Python3, that the cuts keep whole."""
    return not starts_word(block, atom) and first_point(block, atom) < 0x80 and first_point(block, atom - 1) < 0x80


cdef inline bint joins_names(uint32_t key) noexcept nogil:
    return <Py_UCS4>key in u"·・•‧=゠"


cdef inline bint is_inside_katakana(Block block, Word word, size_t atom) noexcept nogil:
    return word.start < atom < word.end and atom_kind(block, atom - 1) == KATAKANA and atom_kind(block, atom) == KATAKANA


cdef inline bint has_sound_ends(Block block, Word part, Word word) noexcept nogil:
    if cannot_start_word(block.keys[part.start]) and part.start > word.start:
        return False
    return part.end == word.end or not (cannot_start_word(block.keys[part.end]) or <Py_UCS4>block.keys[part.end - 1] in u"っんッ")


@cython.final
cdef class Subwords:
    """Each search returns a Buffer of Words, by start and then by length, which holds until the next."""

    def __init__(self, Trie model not None, UserTrie user, Trie removed, Trie surnames):
        self.surnames = surnames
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

    cdef uint32_t commonness(self, Block block, Word word) noexcept nogil:
        """The logarithm of its count in hundredths, or 0 if the model does not list it."""
        cdef uint32_t value = self.model.values[self.model.find(<uint32_t*>block.scratch.subword_codes.data, word.start, word.end)]
        return value * (value < RULE)

    cdef void drop_fragments(self, Block block, Word word) noexcept nogil:
        """Two katakana are a word inside another only if they are not far rarer: バス in シャトルバス, but not アメ in アメリカ."""
        cdef Word* parts = <Word*>block.scratch.subwords.data
        cdef size_t k, kept = 0
        cdef uint32_t own
        for k in range(block.scratch.subwords.size // sizeof(Word)):
            parts[kept] = parts[k]
            if parts[k].end - parts[k].start == 2 and is_inside_katakana(block, word, parts[k].start + 1):
                own = self.commonness(block, parts[k])
                if own and own + NOT_FAR_RARER < self.commonness(block, word) and (is_inside_katakana(block, word, parts[k].start) or is_inside_katakana(block, word, parts[k].end)):
                    continue
            kept += has_sound_ends(block, parts[k], word)
        block.scratch.subwords.size = kept * sizeof(Word)

    cdef void drop_stray_katakana(self, Block block, Word word) noexcept nogil:
        """Katakana spell many words by chance. So a part of a run counts only if other parts spell the rest,
        or if it ends the word, as a compound's head does, and is not far rarer."""
        cdef Buffer* found = &block.scratch.subwords
        cdef Word* parts = <Word*>found.data
        cdef size_t k, count = found.size // sizeof(Word), kept = 0, atom
        cdef uint8_t before[MAX_ENTRY + 1]  # for each place, whether parts spell its run up to it
        cdef uint8_t after[MAX_ENTRY + 1]
        if word.end - word.start > MAX_ENTRY:
            return
        for atom in range(word.start, word.end + 1):
            before[atom - word.start] = after[atom - word.start] = not is_inside_katakana(block, word, atom)
        for k in range(count):
            before[parts[k].end - word.start] |= before[parts[k].start - word.start]
        for k in range(count, 0, -1):
            after[parts[k - 1].start - word.start] |= after[parts[k - 1].end - word.start]
        for k in range(count):
            parts[kept] = parts[k]
            kept += before[parts[k].start - word.start] & after[parts[k].end - word.start] > 0 or (
                parts[k].end == word.end and self.commonness(block, parts[k]) + NOT_FAR_RARER >= self.commonness(block, word)
            )
        found.size = kept * sizeof(Word)

    cdef bint is_chinese_name(self, Block block, Word word) noexcept nogil:
        """Is it a common surname and two more characters, the first of which makes no usual word with it?"""
        if self.surnames is None or word.end - word.start != 3 or atom_kind(block, word.end - 1) not in (HAN, NUMERAL):
            return False
        return value_spelled(self.surnames, surface(block, Word(word.start, word.start + 1))) and self.commonness(block, Word(word.start, word.start + 2)) < USUAL_WORD

    cdef const Buffer* inside(self, Block block, Word word) except NULL nogil:
        """The word itself may be among them."""
        cdef Buffer* found = &block.scratch.subwords
        cdef size_t atom, stem_end = self.stem_end(block, word), part = word.start
        found.size = 0
        for atom in range(word.start, word.end):
            if atom == word.start or not (is_inside_letters(block, atom) or atom_kind(block, atom) == HIRAGANA):
                self.add_words_at(block, atom, word.end)
        self.drop_fragments(block, word)
        self.drop_stray_katakana(block, word)
        if self.is_chinese_name(block, word):
            add_subword(found, Word(word.start + 1, word.end))
        if stem_end:
            add_subword(found, Word(word.start, stem_end))
        for atom in range(word.start + 1, word.end + 1):
            if atom == word.end and part > word.start or atom < word.end and joins_names(block.keys[atom]) and atom_kind(block, atom - 1) in (HAN, KATAKANA):
                if atom > part:
                    add_subword(found, Word(part, atom))
                part = atom + 1
        return found

    cdef const Buffer* anywhere(self, Block block, Word stretch) except NULL nogil:
        """With each character, or run of letters, that no word covers."""
        cdef Buffer* found = &block.scratch.subwords
        cdef size_t atom, covered = stretch.start, before
        cdef bint is_whole
        found.size = 0
        for atom in range(stretch.start, stretch.end):
            before = found.size
            self.add_words_at(block, atom, stretch.end)
            if found.size > before:
                covered = max(covered, (<Word*>(found.data + found.size) - 1).end)
            elif atom >= covered:
                covered = atom + 1
                is_whole = atom == stretch.start or not is_inside_term(block, atom)  # or it would write the ,700 of 98,700
                while covered < stretch.end and (is_inside_letters(block, covered) or (is_whole and is_inside_term(block, covered))):
                    covered += 1
                add_subword(found, Word(atom, covered))
        return found
