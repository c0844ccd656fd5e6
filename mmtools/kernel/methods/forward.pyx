"""Longest match over words and rules (Sassano 2014, Figure 1)."""

from libc.stdint cimport uint8_t
from libc.string cimport memchr, memset

from mmtools.kernel.core.block cimport CUT, IN_RULE, NEWLINE, Block, is_white
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.trie.longest cimport Lanes
from mmtools.kernel.trie.longest import pairs_in
from mmtools.kernel.trie.trie cimport (
    LONG_RULE, MAX_ENTRY, WORD_MASK, Trie, TrieEntry, Walk, base_of, next_entry, walk_from,
)


cdef void spread_masks(const uint8_t* marks, uint8_t* cuts, size_t start, size_t end) noexcept nogil:
    cdef size_t atom, k
    cdef uint8_t inner
    for atom in range(start, end):
        inner = 0
        for k in range(1, 8):
            inner |= marks[atom + k] & <uint8_t>(1 << k)
        cuts[atom] = (marks[atom] & CUT) | (CUT | IN_RULE if inner else 0)


cdef class Forward(Method):
    """From left to right, the longest word or rule."""

    cdef Lanes lanes

    def __init__(self, Trie trie not None, pairs=None, firsts=None):
        """The tables are the trie's own sections, which formats 1 and 2 lack."""
        pairs, firsts = pairs_in(trie) if pairs is None else pairs, firsts or b""
        self.trie, self.lanes, self.is_local = trie, Lanes(trie, pairs, firsts), True

    cdef int cut(self, Block block, size_t start, size_t end) except -1 nogil:
        if is_white(block.keys[start - 1]) if start else not block.starts_inside_line:
            start = self.apply_opening(block, start, end)
        self.lanes.mark_longest(block, start, end)
        self.expand_long_rules(block, start, end)
        spread_masks(block.marks, block.cuts, start, end)
        return 0

    cdef size_t apply_opening(self, Block block, size_t start, size_t end) noexcept nogil:
        """Return where the rule for the start of a line ends. Further on, white space itself matches such rules."""
        cdef Walk walk = walk_from(self.trie, block.codes, start, end)
        cdef size_t stop = start, node = 0, k
        self.trie.encode(block, start, min(end, start + MAX_ENTRY), block.codes)
        walk.base = base_of(self.trie.nodes[self.trie.plane_codes[NEWLINE]])
        while next_entry(&walk):
            stop, node = walk.end, walk.index
        cdef TrieEntry entry = self.trie.entry(node)
        memset(block.cuts + start, 0, stop - start)
        for k in range(entry.cut_count):
            if 0 < entry.cuts[k] <= stop - start:
                block.cuts[start + entry.cuts[k] - 1] = CUT | IN_RULE
        return stop

    cdef void expand_long_rules(self, Block block, size_t start, size_t end) noexcept nogil:
        cdef uint8_t* found = block.marks + start
        cdef size_t entry_start, entry_end, k
        cdef TrieEntry entry
        while True:
            found = <uint8_t*>memchr(found, LONG_RULE, block.marks + end + 1 - found)
            if found == NULL:
                return
            found[0] = WORD_MASK
            entry_end = found - block.marks
            entry_start = entry_end - 1
            while not block.marks[entry_start]:
                entry_start -= 1
            self.trie.encode(block, entry_start, entry_end, block.codes)
            entry = self.trie.entry(self.trie.find(block.codes, entry_start, entry_end))
            for k in range(entry.cut_count):
                if entry_start + entry.cuts[k] < entry_end:
                    block.marks[entry_start + entry.cuts[k] + 1] |= 2  # reads as a cut one atom back
            found += 1
