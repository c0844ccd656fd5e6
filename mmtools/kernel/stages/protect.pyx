"""Shields a user's entries from merging."""

from mmtools.kernel.core.block cimport CUT, FIXED, Block, is_white, starts_word
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.trie.trie cimport Trie, TrieEntry, Walk, next_candidate, next_entry, walk_from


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
    second process must, so that one pass and two give the same bytes. With `are_removed`, the
    entries are words that the user removed, and merging must not put them together again."""

    cdef Trie trie
    cdef bint are_removed

    def __init__(self, Trie trie not None, bint are_removed):
        self.trie, self.are_removed = trie, are_removed

    cdef int apply(self, Block block) except -1 nogil:
        cdef size_t atom = 0, inner
        cdef Walk walk
        self.trie.encode(block, 0, block.count, block.codes)
        while atom < block.count:
            atom = next_candidate(self.trie, block.codes, atom, block.count)
            walk = walk_from(self.trie, block.codes, atom, block.count)
            while next_entry(&walk):
                if self.are_removed:
                    if starts_word(block, atom) and starts_word(block, walk.end):
                        for inner in range(atom + 1, walk.end):
                            block.cuts[inner] |= FIXED
                elif is_cut_as(block, atom, walk.end, self.trie.entry(walk.index)):
                    for inner in range(atom, walk.end + 1):
                        block.cuts[inner] |= FIXED
            atom += 1
        return 0
