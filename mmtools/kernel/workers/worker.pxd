from cpython.ref cimport PyObject
from cpython.unicode cimport PyUnicode_DecodeUTF8

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Span

cdef enum:
    MAX_STAGES = 12
    BLOCK_BYTES = 64 * 1024  # so that all passes over a block find it in the cache


cdef class Worker:
    cdef Block block
    cdef tuple held_stages
    cdef PyObject* stages[MAX_STAGES]
    cdef size_t stage_count
    cdef bint is_local  # all its stages are

    cdef int apply_stages(self) except -1 nogil


cdef inline str as_str(Span text):
    return PyUnicode_DecodeUTF8(<const char*>text.data, text.size, "surrogatepass")
