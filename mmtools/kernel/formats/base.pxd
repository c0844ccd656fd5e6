from libc.stdint cimport uint8_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Buffer, Span

# Why a line cannot be read. Python knows each by fault_name.
cdef enum Fault:
    NO_FAULT, NOT_JSON, TOO_DEEP, NOT_AN_OBJECT, NO_FIELD, NOT_A_STRING, NAME_TAKEN, NO_TOKENS, BAD_OFFSETS
    OVERLAP, NO_COLUMN, BAD_QUOTE, TOO_MANY_CELLS

# The fields of a JSON record, in the order in which their names are given.
cdef enum:
    TEXT, TOKENS, OFFSETS, FIRST_LABEL
    FIELDS = 9

cdef struct BadLine:
    const uint8_t* start
    size_t size
    int fault


cdef str fault_name(int fault)


cdef class Reader:
    cdef bint reads_parts  # the input is the text itself, so any part of it can be read

    cdef size_t record_size(self, const uint8_t* lines, size_t size) noexcept nogil
    cdef size_t piece_size(self, const uint8_t* lines, size_t size, size_t least) noexcept nogil
    cdef int read(self, Block block, const uint8_t* lines, size_t size, Buffer* bad_lines) except -1 nogil
    cdef int read_line(self, Block block, const uint8_t* line, size_t size) except -1 nogil


cdef class Writer:
    cdef bint writes_parts
    cdef Span prefix  # of each line

    cdef int write(self, Block block, Buffer* output) except -1 nogil
    cdef int write_part(self, Block block, size_t start, size_t end, Buffer* output) except -1 nogil


cdef inline size_t size_without_cr(const uint8_t* line, size_t size) noexcept nogil:
    return size - 1 if size > 0 and line[size - 1] == 13 else size


cdef inline bint is_like_formula(Span cell) noexcept nogil:
    """Does it start with a formula's sign, after any apostrophes?"""
    cdef size_t place = 0
    while place < cell.size and cell.data[place] == b"'":
        place += 1
    return place < cell.size and cell.data[place] in b"=+-@"
