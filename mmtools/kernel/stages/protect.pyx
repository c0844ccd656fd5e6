"""Shields a user's entries from merging."""

from mmtools.kernel.core.block cimport CUT, FIXED, Block, is_white, starts_word
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.trie.trie cimport TrieEntry, Walk, next_candidate, walk_from
from mmtools.kernel.trie.user_trie cimport UserTrie, next_user_entry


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

    cdef UserTrie user
    cdef bint are_removed

    def __init__(self, UserTrie user not None, bint are_removed):
        self.user, self.are_removed = user, are_removed

    cdef int apply(self, Block block) except -1 nogil:
        cdef size_t atom = 0, inner
        cdef Walk walk
        self.user.trie.encode(block, 0, block.count, block.codes)
        while atom < block.count:
            atom = next_candidate(self.user.trie, block.codes, atom, block.count)
            walk = walk_from(self.user.trie, block.codes, atom, block.count)
            while next_user_entry(self.user, &walk):
                if self.are_removed:
                    if starts_word(block, atom) and starts_word(block, walk.end):
                        for inner in range(atom + 1, walk.end):
                            block.cuts[inner] |= FIXED
                elif is_cut_as(block, atom, walk.end, self.user.trie.entry(walk.index)):
                    for inner in range(atom, walk.end + 1):
                        block.cuts[inner] |= FIXED
            atom += 1
        return 0
