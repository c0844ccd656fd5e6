cimport cython
from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.memory cimport View
from mmtools.kernel.trie.trie cimport Trie, TrieNode

cdef struct Stretch:  # positions count from its start
    const TrieNode* nodes
    size_t last_slot
    const TrieNode* firsts  # each atom's node as a first character
    uint8_t* marks
    size_t size


@cython.final
cdef class Lanes:
    cdef Trie trie
    cdef View pairs
    cdef bint has_short_codes

    cdef void mark_longest(self, const TrieNode* firsts, uint8_t* marks, size_t size) noexcept nogil
    cdef size_t divide(self, const Stretch* text, size_t most, uint32_t* bounds) noexcept nogil

cdef void mark_longest_plainly(Trie trie, const TrieNode* firsts, uint8_t* marks, size_t size) noexcept nogil
