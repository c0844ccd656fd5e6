cimport cython
from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport View
from mmtools.kernel.trie.trie cimport Trie, TrieNode

cdef struct Stretch:  # positions count from its start
    const TrieNode* nodes
    size_t last_slot
    const uint32_t* codes
    uint32_t code_bits  # the vector lanes keep a base in the others
    uint8_t* marks
    size_t size


@cython.final
cdef class Lanes:
    cdef Trie trie
    cdef View pairs, firsts

    cdef void mark_longest(self, Block block, size_t start, size_t end) noexcept nogil
    cdef size_t divide(self, const Stretch* text, size_t most, uint32_t* bounds) noexcept nogil

cdef void mark_longest_plainly(Trie trie, const uint32_t* codes, uint8_t* marks, size_t size) noexcept nogil
