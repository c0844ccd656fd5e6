"""The readings of compounds of kanji, divided among their characters.

A compound's value in the trie is the place of its parts. Each character has a part, which ends in a 0. Where a
reading cannot be divided, as that of 今日 cannot, the first character has it all and the others are empty.
"""

cimport cython
from libc.stdint cimport uint16_t, uint32_t
from libc.string cimport strlen

from mmtools.kernel.core.block cimport Block, Word, first_point
from mmtools.kernel.core.memory cimport Buffer, View, __builtin_prefetch, append, keep_prefetches
from mmtools.kernel.trie.trie cimport Trie, TrieNode, base_of, code_for, code_of, rewind_of

LONGEST = LONGEST_COMPOUND


@cython.final
cdef class CompoundReadings:
    """The sections that model/parts/compound_readings.py compiles."""

    def __init__(self, Trie trie not None, parts):
        self.trie, self.parts = trie, View(parts)
        if self.parts.size <= LONGEST_COMPOUND or any(parts[len(parts) - LONGEST_COMPOUND - 1:]):
            raise ValueError("the readings of compounds are cut short")

    cdef void prefetch(self, Block block, size_t start, size_t depth) noexcept nogil:
        """Ask for the node of so many characters, and for the parts of a compound that is one shorter."""
        cdef size_t k, index = 0, shorter = 0, base = 0
        cdef uint32_t code = 0
        for k in range(depth):
            if k:
                base = base_of(self.trie.nodes[index]) * (code_of(self.trie.nodes[index]) == code)
            code = self.trie.plane_codes[<uint16_t>block.keys[start + k]]
            index, shorter = base + code, index
        __builtin_prefetch(self.trie.nodes + index)
        __builtin_prefetch(self.trie.values + index)
        __builtin_prefetch(self.parts.data + (self.trie.values[shorter] if depth > 2 else 0))
        keep_prefetches()

    cdef size_t find(self, Block block, Word run, size_t* places) noexcept nogil:
        """For each length up to the one returned, the place of the compound that starts the run, or 0."""
        cdef size_t length, index, base = 0, longest = 0
        cdef uint32_t code
        cdef TrieNode node
        for length in range(1, min(run.end - run.start, <size_t>LONGEST_COMPOUND) + 1):
            code = code_for(self.trie, first_point(block, run.start + length - 1))
            index = base + code
            node = self.trie.nodes[index]
            if code_of(node) != code:
                break
            base, places[length] = base_of(node), 0
            if length > 1 and not rewind_of(node) and self.trie.values[index] < self.parts.size:
                places[length], longest = self.trie.values[index], length
        return longest

    cdef int read_part(self, size_t place, size_t start, size_t end, Buffer* reading) except -1 nogil:
        """Of the compound's characters from `start` up to `end`. Return whether the reading divides at `start`."""
        cdef const char* text = <const char*>self.parts.data
        cdef size_t character, size
        cdef bint divides = False
        reading.size = 0
        for character in range(end):
            size = strlen(text + place)
            if character == start:
                divides = size > 0
            if character >= start:
                append(reading, text + place, size)
            place = min(place + size + 1, self.parts.size - 1)
        return divides
