"""A user's entries: laid over the model's cuts."""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from mmtools.kernel.core.block cimport (
    CUT, FEATURES, FROM_USER, GUESSED, IN_RULE, LEMMA, SPANNED, Block, Word, atom_kind, count_graphemes,
    is_inside_letters, is_white, starts_word, stretch_end, surface, word_end,
)
from mmtools.kernel.core.characters cimport HAN, HIRAGANA
from mmtools.kernel.core.memory cimport append
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.trie.trie cimport MAX_ENTRY, RULE, Trie, TrieEntry, Walk, next_candidate, walk_from
from mmtools.kernel.trie.user_trie cimport IS_OWN, UserRow, UserTrie, next_user_entry, row_for


cdef bint must_yield(Block block, size_t start, size_t end, size_t previous_end) noexcept nogil:
    """Is the entry inside a longer word, or would it strand the first character of one as long?"""
    cdef size_t word_stop = start + 1
    cdef bint at_edge = starts_word(block, start)
    while word_stop <= end + MAX_ENTRY and not starts_word(block, word_stop):
        word_stop += 1
    if start == previous_end and not at_edge:
        return False  # the entry before has already broken that word
    if word_stop > end or (word_stop == end and not at_edge):
        return True
    return (
        not at_edge
        and starts_word(block, start - 1)
        and count_graphemes(block, start - 1, start) == 1
        and count_graphemes(block, start - 1, word_stop) >= count_graphemes(block, start, end)
    )


cdef bint cuts_ending(Block block, size_t atom) noexcept nogil:
    """Is this inside the hiragana that follow a word's Han stem?"""
    if starts_word(block, atom) or atom_kind(block, atom) != HIRAGANA or atom_kind(block, atom - 1) != HIRAGANA:
        return False
    while not starts_word(block, atom) and atom_kind(block, atom) == HIRAGANA:
        atom -= 1
    return atom_kind(block, atom) == HAN


cdef int cut_again_between(Block block, Method method, size_t start, size_t end) except -1 nogil:
    """Between two entries, cut again the stretches in which either has broken a word."""
    cdef size_t edge, floor = start
    if not starts_word(block, start):
        edge = stretch_end(block, start, end)
        if edge > start:
            method.cut(block, start, edge)
        floor = edge
    if not starts_word(block, end):
        edge = end
        while edge > floor and not is_white(block.keys[edge - 1]):
            edge -= 1
        if edge < end:
            method.cut(block, edge, end)
    return 0


cdef class UserEntries:
    """`words` has the model's own: a Trie, or a Dictionary that is read in place.

    `bound_characters` has a bit for each key of the BMP that is hardly ever a word alone.
    """

    def __init__(self, UserTrie user not None, words not None, bytes bound_characters not None):
        self.user = user
        self.model, self.dictionary = (words, None) if isinstance(words, Trie) else (None, words)
        self.held_bound_characters = bound_characters.ljust(0x10000 // 8, b"\0")
        self.bound_characters = self.held_bound_characters

    cdef int impose(self, Block block, Method method, bint guards_letters) except -1 nogil:
        self.choose(block, guards_letters)
        cdef UserMatch* matches = <UserMatch*>block.scratch.user_matches.data
        cdef size_t i, count = block.scratch.user_matches.size // sizeof(UserMatch), free_from = 0
        for i in range(count + 1):
            cut_again_between(block, method, free_from, matches[i].start if i < count else block.count)
            if i < count:
                free_from = matches[i].end
        for i in range(count):
            self.place(block, matches[i])
        return 0

    cdef bint strands_bound_character(self, Block block, size_t start, size_t end) noexcept nogil:
        """Would the entry end inside a word as long as itself, before a last character that cannot stand alone?"""
        cdef uint32_t key = block.keys[end]
        cdef size_t word_start = end
        cdef Walk following = walk_from(self.user.trie, block.codes, end, block.count)
        if key >= 0x10000 or not self.bound_characters[key // 8] >> key % 8 & 1:
            return False
        if starts_word(block, end) or not starts_word(block, end + 1) or next_user_entry(self.user, &following):
            return False
        while word_start > start and not starts_word(block, word_start):
            word_start -= 1
        return count_graphemes(block, word_start, end + 1) >= count_graphemes(block, start, end)

    cdef bint is_listed(self, Block block, size_t start, size_t end) noexcept nogil:
        """As a word, or as a rule that has taken a word's place."""
        cdef uint32_t codes[MAX_ENTRY]
        if self.model is None:
            return self.dictionary.entry_spelled(surface(block, Word(start, end))) != 0
        if end - start > MAX_ENTRY:
            return False
        self.model.encode(block, start, end, codes - start)
        return self.model.find(codes, 0, end - start) != 0

    cdef bint is_in_listed_word(self, Block block, size_t atom) noexcept nogil:
        """One that ends in hiragana is an inflected form, if it is not in the lexicon itself."""
        cdef size_t start = atom, end = atom
        while atom - start <= MAX_ENTRY and not starts_word(block, start):
            start -= 1
        while end - atom <= MAX_ENTRY and not starts_word(block, end):
            end += 1
        return start < atom and (atom_kind(block, end - 1) == HIRAGANA or self.is_listed(block, start, end))

    cdef bint breaks_listed_word(self, Block block, UserMatch match, size_t previous_end) noexcept nogil:
        """A short or ordinary word is often spelled by chance, and the model has weighed that better than a list can."""
        cdef uint32_t value = self.user.trie.values[match.node]
        if value & RULE or not value & IS_OWN:  # a model's built-in entries cut as they did when it was stored
            return False
        if not (self.is_in_listed_word(block, match.end) or match.start != previous_end and self.is_in_listed_word(block, match.start)):
            return False
        return count_graphemes(block, match.start, match.end) <= 2 or cuts_ending(block, match.end) or self.is_listed(block, match.start, match.end)

    cdef int choose(self, Block block, bint guards_letters) except -1 nogil:
        """From left to right, take the longest entry that need not yield."""
        cdef size_t atom = 0, previous_end = 0
        cdef UserMatch best, match
        cdef Walk walk
        block.scratch.user_matches.size = 0
        self.user.trie.encode(block, 0, block.count, block.codes)
        while atom < block.count:
            atom = next_candidate(self.user.trie, block.codes, atom, block.count)
            best.end = 0
            walk = walk_from(self.user.trie, block.codes, atom, block.count)
            while next_user_entry(self.user, &walk):
                if guards_letters and (is_inside_letters(block, atom) or is_inside_letters(block, walk.end)):
                    continue
                match = UserMatch(atom, walk.end, walk.index)
                if not (
                    must_yield(block, atom, walk.end, previous_end) or self.strands_bound_character(block, atom, walk.end)
                    or self.breaks_listed_word(block, match, previous_end)
                ):
                    best = match
            if best.end:
                append(&block.scratch.user_matches, &best, sizeof(UserMatch))
                atom = previous_end = best.end
            else:
                atom += 1
        return 0

    cdef int place(self, Block block, UserMatch match) except -1 nogil:
        cdef TrieEntry entry = self.user.trie.entry(match.node)
        cdef UserRow row = row_for(self.user, entry.value)
        cdef size_t atom, k, first_byte = block.offsets[match.start]
        cdef bint was_a_word = starts_word(block, match.start) and word_end(block, match.start) == match.end
        for atom in range(match.start, match.end):
            block.cuts[atom] = SPANNED if is_white(block.keys[atom]) else 0
        block.cuts[match.start] = CUT | FROM_USER
        block.cuts[match.end] |= CUT
        for k in range(entry.cut_count):
            block.cuts[match.start + entry.cuts[k]] = CUT | FROM_USER | IN_RULE
        if block.has_breaks:
            memset(block.breaks.data + first_byte, 0, block.offsets[match.end] - first_byte)
        if block.has_label[<int>LEMMA] and (entry.cut_count or not was_a_word):
            for atom in range(match.start, match.end):
                block.set_label(LEMMA, block.offsets[atom], NULL, 0)
        if block.has_label[<int>LEMMA] and row.lemma.size and not entry.cut_count:
            block.set_label(LEMMA, first_byte, row.lemma.data, row.lemma.size)
        if block.has_label[<int>FEATURES] and not (row.is_guess and was_a_word and not entry.cut_count):
            for atom in range(match.start, match.end):
                if block.cuts[atom] & CUT:
                    block.set_label(FEATURES, block.offsets[atom], row.features.data, row.features.size)
                    block.cuts[atom] |= GUESSED * row.is_guess
        return 0
