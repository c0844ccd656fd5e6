from mmtools.kernel.core.block cimport Block


cdef class Stage:
    cdef int apply(self, Block block) except -1 nogil
