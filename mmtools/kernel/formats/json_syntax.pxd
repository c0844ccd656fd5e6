from libc.stdint cimport uint64_t, uint8_t
from libc.string cimport memcpy

from mmtools.kernel.core.memory cimport Buffer

cdef extern from *:
    int __builtin_ctzll(uint64_t) nogil

cdef struct Cursor:
    const uint8_t* at
    const uint8_t* end
    bint too_deep

cdef bint skip_string(Cursor* cursor) noexcept nogil
cdef bint skip_value(Cursor* cursor, int depth) noexcept nogil
cdef const uint8_t* append_unescaped(Buffer* output, const uint8_t* quote) except NULL nogil
cdef int append_quoted(Buffer* output, const uint8_t* text, size_t size) except -1 nogil


cdef inline const uint8_t* plain_text_end(const uint8_t* at, const uint8_t* end) noexcept nogil:
    """The next quote, backslash or control character. Eight bytes at a time, most words take one step."""
    cdef uint64_t bytes, stops, ones = 0x0101010101010101ULL
    while at + 8 <= end:
        memcpy(&bytes, at, 8)
        # Subtracting borrows from the high bit of a byte that is too small. With 2 flipped, a quote is a space.
        stops = ((bytes ^ 2 * ones) - 0x21 * ones | (bytes ^ 0x5C * ones) - ones) & ~bytes & 0x80 * ones
        if stops:
            return at + __builtin_ctzll(stops) // 8
        at += 8
    while at[0] >= b" " and at[0] not in b'"\\':
        at += 1
    return at


cdef inline void skip_blanks(Cursor* cursor) noexcept nogil:
    while cursor.at[0] <= b" " and cursor.at < cursor.end and cursor.at[0] in b" \t\r":
        cursor.at += 1


cdef inline bint take(Cursor* cursor, uint8_t byte) noexcept nogil:
    """Step over this byte, and the blanks around it, if it is next."""
    if cursor.at[0] == byte and cursor.at + 1 < cursor.end and cursor.at[1] > b" ":  # as compact JSON has it
        cursor.at += 1
        return True
    skip_blanks(cursor)
    if cursor.at == cursor.end or cursor.at[0] != byte:
        return False
    cursor.at += 1
    skip_blanks(cursor)
    return True
