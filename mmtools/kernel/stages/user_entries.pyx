"""A user's entries: laid over the model's cuts, and shielded from merging."""

from libc.stdint cimport uint32_t
from libc.string cimport memset, strlen

from mmtools.kernel.core.block cimport (
    CUT, FEATURES, FIXED, FROM_USER, IN_RULE, LEMMA, SPANNED, Block, count_graphemes, is_white, starts_word,
    stretch_end, word_end,
)
from mmtools.kernel.core.memory cimport append
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.trie.trie cimport (
    MAX_ENTRY, Trie, TrieEntry, TrieNode, Walk, base_of, code_of, next_entry, walk_from,
)


cdef inline size_t next_candidate(Trie trie, const uint32_t* codes, size_t atom, size_t end) noexcept nogil:
    """Skip the atoms at which no entry can start, with one branch for each."""
    cdef const TrieNode* nodes = trie.nodes
    cdef const uint32_t* values = trie.values
    while atom + 1 < end and not (
        (code_of(nodes[base_of(nodes[codes[atom]]) + codes[atom + 1]]) == codes[atom + 1])
        | (values[codes[atom]] != 0)
    ):
        atom += 1
    return atom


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
    """An entry's value is the place in `tags` of its features, which end in NUL."""

    def __init__(self, Trie trie not None, bytes tags not None):
        self.trie, self.tag_text = trie, tags
        self.tags = tags

    cdef int impose(self, Block block, Method method) except -1 nogil:
        self.choose(block)
        cdef UserMatch* matches = <UserMatch*>block.scratch.user_matches.data
        cdef size_t i, count = block.scratch.user_matches.size // sizeof(UserMatch), free_from = 0
        for i in range(count + 1):
            cut_again_between(block, method, free_from, matches[i].start if i < count else block.count)
            if i < count:
                free_from = matches[i].end
        for i in range(count):
            self.place(block, matches[i])
        return 0

    cdef int choose(self, Block block) except -1 nogil:
        """From left to right, take the longest entry that need not yield."""
        cdef size_t atom = 0, previous_end = 0
        cdef UserMatch best
        cdef Walk walk
        block.scratch.user_matches.size = 0
        self.trie.encode(block, 0, block.count, block.codes)
        while atom < block.count:
            atom = next_candidate(self.trie, block.codes, atom, block.count)
            best.end = 0
            walk = walk_from(self.trie, block.codes, atom, block.count)
            while next_entry(&walk):
                if not must_yield(block, atom, walk.end, previous_end):
                    best = UserMatch(atom, walk.end, walk.index)
            if best.end:
                append(&block.scratch.user_matches, &best, sizeof(UserMatch))
                atom = previous_end = best.end
            else:
                atom += 1
        return 0

    cdef int place(self, Block block, UserMatch match) except -1 nogil:
        cdef TrieEntry entry = self.trie.entry(match.node)
        cdef const char* tags = self.tags + entry.value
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
        # Features that start with "?" are a guess, and what the dictionary said is better.
        if block.has_label[<int>FEATURES] and not (tags[0] == b"?" and was_a_word and not entry.cut_count):
            tags += tags[0] == b"?"
            for atom in range(match.start, match.end):
                if block.cuts[atom] & CUT:
                    block.set_label(FEATURES, block.offsets[atom], tags, strlen(tags))
        return 0


cdef bint is_cut_as(Block block, size_t start, size_t end, TrieEntry entry) noexcept nogil:
    """Are these atoms whole words, cut just as the entry says?"""
    cdef size_t atom, k = 0
    cdef bint wanted
    for atom in range(start + 1, end):
        wanted = k < entry.cut_count and entry.cuts[k] == atom - start
        k += wanted
        if wanted != (block.cuts[atom] & CUT != 0) and not (
            is_white(block.keys[atom]) or is_white(block.keys[atom - 1])
        ):
            return False
    return starts_word(block, start) and starts_word(block, end)


cdef class Protect(Stage):
    """Fixes the cuts of words that are a user's entry. It goes by the words alone, as a
    second process must, so that one pass and two give the same bytes."""

    cdef Trie trie

    def __init__(self, UserEntries entries not None):
        self.trie = entries.trie

    cdef int apply(self, Block block) except -1 nogil:
        cdef size_t atom = 0, inner
        cdef Walk walk
        self.trie.encode(block, 0, block.count, block.codes)
        while atom < block.count:
            atom = next_candidate(self.trie, block.codes, atom, block.count)
            walk = walk_from(self.trie, block.codes, atom, block.count)
            while next_entry(&walk):
                if is_cut_as(block, atom, walk.end, self.trie.entry(walk.index)):
                    for inner in range(atom, walk.end + 1):
                        block.cuts[inner] |= FIXED
            atom += 1
        return 0
