from libc.stdint cimport uint8_t, uint32_t

from mmtools.kernel.trie.trie cimport Node

cdef void mark_longest(const Node* nodes, const uint32_t* codes, uint8_t* marks, size_t start, size_t end) noexcept nogil
