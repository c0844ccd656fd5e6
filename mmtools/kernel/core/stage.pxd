from mmtools.kernel.core.block cimport Block


cdef class Stage:
    cdef bint is_local  # it can be given a long line in windows; see workers/windows.pyx

    cdef int apply(self, Block block) except -1 nogil
