cimport cython
from libc.stdint cimport uint8_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Buffer, View
from mmtools.kernel.trie.trie cimport Trie

cdef enum:
    LONGEST_COMPOUND = 8  # characters


@cython.final
cdef class CompoundReadings:
    cdef Trie trie
    cdef View parts

    cdef void prefetch(self, Block block, size_t start, size_t depth) noexcept nogil
    cdef size_t find(self, Block block, Word run, size_t* places) noexcept nogil
    cdef int read_part(self, size_t place, size_t start, size_t end, Buffer* reading) except -1 nogil
