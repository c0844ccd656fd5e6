cimport cython

from mmtools.kernel.arrow.abi cimport ArrowArray
from mmtools.kernel.core.memory cimport Buffer


@cython.final
cdef class ResultChunk:
    cdef ArrowArray array

    cdef int wrap(self, size_t length, Buffer* first, Buffer* second) except -1 nogil
    cdef void set_nulls(self, Buffer* validity, size_t count) noexcept nogil
