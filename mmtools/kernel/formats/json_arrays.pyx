"""Checks and reads the arrays that we write, in one pass. Each is most of its record.

Both return the array's length, and move the cursor past it. For any other value, they return -1.
"""

from libc.stdint cimport uint8_t

from mmtools.kernel.core.block cimport Word
from mmtools.kernel.core.memory cimport Buffer, Span, append
from mmtools.kernel.formats.json_syntax cimport Cursor, plain_text_end, skip_string, take

cdef enum:
    MOST_DIGITS = 11


cdef inline Py_ssize_t finish(Cursor* array, Cursor* cursor, Py_ssize_t length) noexcept nogil:
    if cursor.at[0] != b"]":
        return -1
    array.at = cursor.at + 1
    return length


cdef Py_ssize_t read_strings(Cursor* array, Buffer* spellings) except -2 nogil:
    """`spellings`, unless it is NULL, gets a Spelling for each."""
    cdef Cursor cursor = array[0], escaped
    cdef Py_ssize_t length = 0
    cdef Spelling spelling
    cdef const uint8_t* end
    if spellings != NULL:
        spellings.size = 0
    if not take(&cursor, b"["):
        return -1
    while cursor.at[0] == b'"':
        end = plain_text_end(cursor.at + 1, cursor.end)
        spelling.has_escape = end[0] != b'"'
        if spelling.has_escape:
            escaped = cursor
            if not skip_string(&escaped):
                return -1
            end = escaped.at - 1
        spelling.text = Span(cursor.at + 1, end - cursor.at - 1)
        if spellings != NULL:
            append(spellings, &spelling, sizeof(spelling))
        cursor.at, length = end + 1, length + 1
        if not take(&cursor, b","):
            return finish(array, &cursor, length)
    return -1 if length else finish(array, &cursor, 0)


cdef inline bint read_count(Cursor* cursor, size_t* count) noexcept nogil:
    cdef const uint8_t* start = cursor.at
    cdef size_t value = 0
    while <uint8_t>(cursor.at[0] - 48) < 10:
        value = value * 10 + cursor.at[0] - 48
        cursor.at += 1
    count[0] = value
    return cursor.at - start == 1 or (1 < cursor.at - start <= MOST_DIGITS and start[0] != b"0")


cdef Py_ssize_t read_pairs(Cursor* array, Buffer* pairs) except -2 nogil:
    """Of whole numbers. `pairs` gets a Word for each."""
    cdef Cursor cursor = array[0]
    cdef Word pair
    pairs.size = 0
    if not take(&cursor, b"["):
        return -1
    while take(&cursor, b"["):
        if not (read_count(&cursor, &pair.start) and take(&cursor, b",") and read_count(&cursor, &pair.end)):
            return -1
        if not take(&cursor, b"]"):
            return -1
        append(pairs, &pair, sizeof(pair))
        if not take(&cursor, b","):
            return finish(array, &cursor, pairs.size // sizeof(pair))
    return -1 if pairs.size else finish(array, &cursor, 0)
