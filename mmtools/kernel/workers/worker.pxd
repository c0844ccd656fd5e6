from cpython.ref cimport PyObject
from cpython.unicode cimport PyUnicode_DecodeUTF8, PyUnicode_Substring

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


cdef inline str label_as_str(Span text):
    """A lexicon can have left invalid bytes in a model's labels."""
    try:
        return as_str(text)
    except UnicodeDecodeError:
        return (<char*>text.data)[:text.size].decode("utf-8", "replace")


cdef inline int add_spaces(list words, text, size_t start, size_t end) except -1:
    """Each character of white space by itself, but CR with its LF."""
    cdef size_t size
    while start < end:
        size = 1 + (start + 1 < end and text[start : start + 2] == "\r\n")
        words.append(PyUnicode_Substring(text, start, start + size))
        start += size
    return 0
