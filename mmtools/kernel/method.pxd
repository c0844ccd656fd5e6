from .block cimport Block


cdef class Method:
    cdef int prepare(self, Block block) except -1 nogil
    cdef int cut(self, Block block, size_t start, size_t end) except -1 nogil
    cdef int finish(self, Block block) except -1 nogil
