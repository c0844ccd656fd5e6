"""JSON's grammar. Values are checked and stepped over, never converted, so they come out as they
went in. NaN, Infinity and lone surrogates are accepted, since real dumps hold them.

A Cursor's line must be followed by CR or LF, which ends every token."""

from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memcmp, strchr, strlen

from mmtools.kernel.core.memory cimport Buffer, append, reserve

cdef enum:
    MAX_DEPTH = 1000

cdef const char* ESCAPE_LETTERS = b'"\\/bfnrt'
cdef const char* ESCAPED_BYTES = b'"\\/\b\f\n\r\t'
cdef const char* HEX_DIGITS = b"0123456789abcdef"

# Bytes that a string cannot hold as they are; 2 for the first byte of a surrogate.
cdef uint8_t SPECIAL[256]
SPECIAL[:] = [1 if byte < 32 or byte in b'"\\' else 2 * (byte == 0xED) for byte in range(256)]


cdef inline int read_hex(const uint8_t* digits) noexcept nogil:
    """Four digits, or -1."""
    cdef int value = 0, i
    for i in range(4):
        if b"0" <= digits[i] <= b"9":
            value = value * 16 + digits[i] - 48
        elif b"a" <= digits[i] | 32 <= b"f":
            value = value * 16 + (digits[i] | 32) - 87
        else:
            return -1
    return value


cdef bint skip_string(Cursor* cursor) noexcept nogil:
    cdef const uint8_t* at = cursor.at + 1
    if cursor.at[0] != b'"':
        return False
    while True:
        if at[0] != b"\\":
            at = plain_text_end(at, cursor.end)
        if at[0] == b'"':
            cursor.at = at + 1
            return True
        if at[0] != b"\\" or not at[1]:
            return False
        if at[1] == b"u" and read_hex(at + 2) >= 0:
            at += 6
        elif strchr(ESCAPE_LETTERS, at[1]):
            at += 2
        else:
            return False


cdef inline bint skip_digits(Cursor* cursor) noexcept nogil:
    cdef const uint8_t* start = cursor.at
    while b"0" <= cursor.at[0] <= b"9":
        cursor.at += 1
    return cursor.at > start


cdef inline bint skip_literal(Cursor* cursor, const char* literal) noexcept nogil:
    cdef size_t size = strlen(literal)
    if <size_t>(cursor.end - cursor.at) < size or memcmp(cursor.at, literal, size):
        return False
    cursor.at += size
    return True


cdef bint skip_number(Cursor* cursor) noexcept nogil:
    cursor.at += cursor.at[0] == b"-"
    if cursor.at[0] == b"0":
        cursor.at += 1
    elif not skip_digits(cursor):
        return skip_literal(cursor, b"Infinity")
    if skip_literal(cursor, b".") and not skip_digits(cursor):
        return False
    if cursor.at[0] in b"eE":
        cursor.at += 1 + (cursor.at[1] in b"+-")
        return skip_digits(cursor)
    return True


cdef bint skip_value(Cursor* cursor, int depth) noexcept nogil:
    cdef uint8_t opening = cursor.at[0], closing = opening + 2  # in ASCII, ] is two after [ and } after {
    if opening == b'"':
        return skip_string(cursor)
    if opening in b"tfnN":
        return (
            skip_literal(cursor, b"true") or skip_literal(cursor, b"false")
            or skip_literal(cursor, b"null") or skip_literal(cursor, b"NaN")
        )
    if opening not in b"[{":
        return skip_number(cursor)
    if depth >= MAX_DEPTH:
        cursor.too_deep = True
        return False
    take(cursor, opening)
    while cursor.at[0] != closing:
        if opening == b"{" and not (skip_string(cursor) and take(cursor, b":")):
            return False
        if not skip_value(cursor, depth + 1):
            return False
        if take(cursor, b",") == (cursor.at[0] == closing):
            return False
    cursor.at += 1
    return True


cdef inline int append_point(Buffer* output, uint32_t point) except -1 nogil:
    cdef uint8_t encoded[4]
    cdef size_t i, size = 1 + (point >= 0x80) + (point >= 0x800) + (point >= 0x10000)
    for i in range(size - 1, 0, -1):
        encoded[i] = 0x80 | point & 63
        point >>= 6
    encoded[0] = point if size == 1 else point | <uint8_t>(0xF00 >> size)
    return append(output, encoded, size)


cdef const uint8_t* append_unescaped(Buffer* output, const uint8_t* quote) except NULL nogil:
    """Append the text of a string that skip_string accepted, and return the byte after it."""
    cdef const uint8_t* at = quote + 1
    cdef const uint8_t* start
    cdef int point, low
    while True:
        start = at
        while SPECIAL[at[0]] != 1:
            at += 1
        append(output, start, at - start)
        if at[0] == b'"':
            return at + 1
        if at[1] != b"u":
            append(output, ESCAPED_BYTES + (strchr(ESCAPE_LETTERS, at[1]) - ESCAPE_LETTERS), 1)
            at += 2
            continue
        point = read_hex(at + 2)
        at += 6
        if 0xD800 <= point < 0xDC00 and at[0] == b"\\" and at[1] == b"u":
            low = read_hex(at + 2)
            if 0xDC00 <= low < 0xE000:
                point = 0x10000 + ((point - 0xD800) << 10) + low - 0xDC00
                at += 6
        append_point(output, point)


cdef int append_quoted(Buffer* output, const uint8_t* text, size_t size) except -1 nogil:
    reserve(output, 6 * size + 2)
    cdef uint8_t* out = output.data + output.size
    cdef size_t i = 0, k
    cdef uint32_t point
    out[0] = b'"'
    out += 1
    while i < size:
        point = text[i]
        i += 1
        if not SPECIAL[point] or (point == 0xED and not (i + 1 < size and text[i] >= 0xA0)):
            out[0] = point
            out += 1
        elif point in b'"\\\t':
            out[0], out[1] = b"\\", b"t" if point == b"\t" else point
            out += 2
        else:
            if point == 0xED:
                point = 0xD000 | (text[i] & 63) << 6 | text[i + 1] & 63
                i += 2
            out[0], out[1] = b"\\", b"u"
            for k in range(4):
                out[2 + k] = HEX_DIGITS[point >> (12 - 4 * k) & 15]
            out += 6
    out[0] = b'"'
    output.size = out + 1 - output.data
    return 0
