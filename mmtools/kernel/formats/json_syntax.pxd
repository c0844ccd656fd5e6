from libc.stdint cimport uint8_t

from mmtools.kernel.core.memory cimport Buffer

cdef struct Cursor:
    const uint8_t* at
    const uint8_t* end
    bint too_deep

cdef bint skip_string(Cursor* cursor) noexcept nogil
cdef bint skip_value(Cursor* cursor, int depth) noexcept nogil
cdef const uint8_t* append_unescaped(Buffer* output, const uint8_t* quote) except NULL nogil
cdef int append_quoted(Buffer* output, const uint8_t* text, size_t size) except -1 nogil


cdef inline void skip_blanks(Cursor* cursor) noexcept nogil:
    while cursor.at < cursor.end and cursor.at[0] in b" \t\r":
        cursor.at += 1


cdef inline bint take(Cursor* cursor, uint8_t byte) noexcept nogil:
    """Step over this byte, and the blanks around it, if it is next."""
    skip_blanks(cursor)
    if cursor.at == cursor.end or cursor.at[0] != byte:
        return False
    cursor.at += 1
    skip_blanks(cursor)
    return True
