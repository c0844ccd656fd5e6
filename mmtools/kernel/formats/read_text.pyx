"""Reads plain text, raw or already cut into words, whole lines or one column."""

from libc.stdint cimport uint8_t
from libc.string cimport memchr

from mmtools.kernel.core.block cimport COLUMNS, Block, Frame
from mmtools.kernel.core.memory cimport Buffer, append, append_byte, reserve
from mmtools.kernel.core.vector cimport has_vectors
from mmtools.kernel.formats.base cimport NO_COLUMN, Reader

cdef extern from "formats/vector_reading.h" nogil:
    size_t strip_lone_spaces(const uint8_t* words, size_t start, size_t end, uint8_t* text, uint8_t* breaks, size_t* length)


cdef inline bint is_lone_space(const uint8_t* words, size_t i) noexcept nogil:
    cdef bint is_space = words[i] == b" "
    return is_space & (words[i - (i > 0)] != b" " or i == 0) & (words[i + is_space] != b" ")


cdef inline size_t strip_bytes(Block block, const uint8_t* words, size_t start, size_t end, size_t length) noexcept nogil:
    cdef uint8_t* text = block.text.data
    cdef uint8_t* breaks = block.breaks.data
    cdef uint8_t lone = start > 0 and is_lone_space(words, start - 1)
    cdef size_t i
    for i in range(start, end):
        text[length], breaks[length] = words[i], lone
        lone = is_lone_space(words, i)
        length += 1 - lone
    return length


cdef int append_words(Block block, const uint8_t* words, size_t size) except -1 nogil:
    """A lone space becomes a break. Other white space stays in the text, as a hard boundary.

    If the last byte is a space, the one after it is read: a line's LF, or a column's TAB.
    """
    cdef size_t done = min(size, <size_t>2), length
    block.extend_breaks()
    reserve(&block.text, size)
    reserve(&block.breaks, size)
    length = strip_bytes(block, words, 0, done, block.text.size)
    if has_vectors:
        done = strip_lone_spaces(words, done, size, block.text.data, block.breaks.data, &length)
    block.text.size = block.breaks.size = strip_bytes(block, words, done, size, length)
    return 0


cdef class TextReader(Reader):
    """`column` counts from 1; with 0, whole lines are read."""

    cdef bint has_words
    cdef size_t column

    def __init__(self, bint has_words, size_t column=0):
        self.has_words, self.column = has_words, column
        self.reads_parts = not (has_words or column)

    cdef int append_text(self, Block block, const uint8_t* text, size_t size) except -1 nogil:
        return append_words(block, text, size) if self.has_words else append(&block.text, text, size)

    cdef int read(self, Block block, const uint8_t* lines, size_t size, Buffer* bad_lines) except -1 nogil:
        if not self.column:
            return self.append_text(block, lines, size)
        block.framing = COLUMNS
        return Reader.read(self, block, lines, size, bad_lines)

    cdef int read_line(self, Block block, const uint8_t* line, size_t size) except -1 nogil:
        cdef const uint8_t* start = line
        cdef const uint8_t* end
        cdef size_t kept = block.frame_text.size, _
        cdef Frame frame
        for _ in range(self.column - 1 if size else 0):
            start = <const uint8_t*>memchr(start, b"\t", line + size - start)
            if start == NULL:
                return NO_COLUMN
            start += 1
        end = <const uint8_t*>memchr(start, b"\t", line + size - start)
        if end == NULL:
            end = line + size
        append(&block.frame_text, line, start - line)
        append(&block.frame_text, end, line + size - end)
        frame = Frame(kept, kept + (start - line), block.frame_text.size, 0, False)
        append(&block.frames, &frame, sizeof(frame))
        self.append_text(block, start, end - start)
        return append_byte(&block.text, b"\n")
