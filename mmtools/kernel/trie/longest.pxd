from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.trie.trie cimport TrieNode

cdef void mark_longest(const TrieNode* nodes, const uint32_t* codes, uint8_t* marks, size_t start, size_t end) noexcept nogil
