from mmtools.kernel.core.block cimport Block
from mmtools.kernel.trie.trie cimport Trie


cdef class Method:
    cdef Trie trie
    cdef bint is_local  # as a Stage may be

    cdef int prepare(self, Block block) except -1 nogil
    cdef int cut(self, Block block, size_t start, size_t end) except -1 nogil
    cdef int cut_stretch(self, Block block, size_t start, size_t end) except -1 nogil
    cdef int finish(self, Block block) except -1 nogil
