from mmtools.kernel.core.memory cimport Buffer, Span
from mmtools.kernel.formats.json_syntax cimport Cursor

cdef struct Spelling:  # of a string, without its quotes
    Span text
    bint has_escape

cdef Py_ssize_t read_strings(Cursor* array, Buffer* spellings) except -2 nogil
cdef Py_ssize_t read_pairs(Cursor* array, Buffer* pairs) except -2 nogil
