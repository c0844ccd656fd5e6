from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.trie.trie cimport Trie


cdef class RemovedWords:
    cdef Trie removed, model
    cdef int log_total

    cdef size_t first_piece_end(self, Block block, const uint32_t* removed_codes, Word word) noexcept nogil
    cdef int split_all(self, Block block, Method method) except -1 nogil
