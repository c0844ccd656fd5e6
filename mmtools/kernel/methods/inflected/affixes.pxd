from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.trie.trie cimport Trie


cdef class Affixes:
    cdef Trie trie

    cdef int tie(self, Block block) except -1 nogil
    cdef uint32_t roles(self, Block block, Word word) noexcept nogil
    cdef int add_piece(self, Block block, Word word, uint32_t roles, char mark) except -1 nogil
