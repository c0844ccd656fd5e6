"""Reads one column of CSV (RFC 4180). As in Excel and pandas, a quote opens only at the start of a cell."""

cimport cython
from libc.stdint cimport uint8_t
from libc.string cimport memchr, memcpy

from mmtools.kernel.core.block cimport CSV_CELL, Block, Frame
from mmtools.kernel.core.memory cimport Span, append, append_byte, resized
from mmtools.kernel.formats.base cimport BAD_QUOTE, NO_COLUMN, TOO_MANY_CELLS, Reader, is_like_formula
from mmtools.kernel.formats.read_text cimport append_words


cdef const uint8_t* past_closing_quote(const uint8_t* opening, const uint8_t* end) noexcept nogil:
    """NULL if there is none."""
    cdef const uint8_t* at = opening + 1
    while True:
        at = <const uint8_t*>memchr(at, b'"', end - at)
        if at == NULL:
            return NULL
        if at + 1 == end or at[1] != b'"':
            return at + 1
        at += 2


cdef inline bint is_only_spaces(const uint8_t* at, const uint8_t* end) noexcept nogil:
    while at < end and at[0] == b" ":
        at += 1
    return at == end


@cython.final
cdef class CsvReader(Reader):
    """`column` counts from 1, and `width` is the number of columns.

    With `is_guarded`, the cell was written by us, so an apostrophe before a formula's sign is not part of it.
    """

    cdef uint8_t delimiter, newline
    cdef size_t column, width
    cdef bint has_words, is_guarded

    def __init__(self, uint8_t delimiter, size_t column, size_t width, bint has_words, bint is_guarded=False, uint8_t newline=32):
        self.is_guarded, self.newline = is_guarded, newline
        self.delimiter, self.column, self.width, self.has_words = delimiter, column, width, has_words

    cdef const uint8_t* record_end(self, const uint8_t* start, const uint8_t* end) noexcept nogil:
        """The LF that ends the record, or the quote that is still open at `end`."""
        cdef const uint8_t* at = start
        cdef const uint8_t* line_end = <const uint8_t*>memchr(at, b"\n", end - at)
        cdef const uint8_t* quote
        while True:
            quote = <const uint8_t*>memchr(at, b'"', line_end - at)
            if quote == NULL:
                return line_end
            at = past_closing_quote(quote, end) if quote == start or (quote - 1)[0] == self.delimiter else quote + 1
            if at == NULL:
                return quote
            if at > line_end:
                line_end = <const uint8_t*>memchr(at, b"\n", end - at)

    cdef size_t record_size(self, const uint8_t* lines, size_t size) noexcept nogil:
        cdef const uint8_t* end = self.record_end(lines, lines + size)
        return end + 1 - lines if end[0] == b"\n" else size

    cdef size_t piece_size(self, const uint8_t* lines, size_t size, size_t least) noexcept nogil:
        cdef size_t taken = 0
        while taken < least:
            taken += self.record_size(lines + taken, size - taken)
        return taken

    def whole_records(self, bytes lines not None, size_t most=~0ULL):
        """The size of the first whole records of some lines, and the place of a quote that is left open, or -1."""
        cdef const uint8_t* data = lines
        cdef const uint8_t* end
        cdef size_t taken = 0, size = lines.rfind(b"\n") + 1
        while taken < size and most:
            end = self.record_end(data + taken, data + size)
            if end[0] != b"\n":
                return taken, end - data
            taken, most = end + 1 - data, most - 1
        return taken, -1

    cdef int read_line(self, Block block, const uint8_t* line, size_t size) except -1 nogil:
        cdef const uint8_t* end = line + size
        cdef const uint8_t* at = line
        cdef const uint8_t* following
        cdef size_t number = 0, kept = block.frame_text.size
        cdef Span cell = Span(NULL, 0)
        cdef bint is_blank = True
        block.framing = CSV_CELL
        while at <= end:
            if at[0] == b'"':
                following = past_closing_quote(at, end)
                if following == NULL or (following < end and following[0] != self.delimiter):
                    return BAD_QUOTE
            else:
                following = <const uint8_t*>memchr(at, self.delimiter, end - at)
                following = end if following == NULL else following
            number += 1
            if number > self.width and following > at:
                return TOO_MANY_CELLS
            is_blank &= is_only_spaces(at, following)
            if number == self.column:
                cell = Span(at, following - at)
            at = following + 1
        if cell.data == NULL and not is_blank:
            return NO_COLUMN
        cell.data = end if cell.data == NULL else cell.data
        end += end[0] == b"\r"
        append(&block.frame_text, line, cell.data - line)
        append(&block.frame_text, cell.data + cell.size, end - cell.data - cell.size)
        cdef Frame frame = Frame(kept, kept + (cell.data - line), block.frame_text.size, 0, cell.data[0] == b'"')
        append(&block.frames, &frame, sizeof(frame))
        return self.append_cell(block, Span(cell.data + 1, cell.size - 2) if frame.was_quoted else cell, frame.was_quoted)

    cdef int append_cell(self, Block block, Span cell, bint was_quoted) except -1 nogil:
        """A line break in it is the byte `newline`, since a block has a line for each record."""
        cdef uint8_t* text = <uint8_t*>resized(&block.scratch.csv_text, cell.size)
        cdef size_t place = 0, size = cell.size
        memcpy(text, cell.data, size)
        if was_quoted and (memchr(text, b'"', size) or memchr(text, b"\n", size)):
            size = 0
            while place < cell.size:
                text[size] = self.newline if cell.data[place] == b"\n" else cell.data[place]
                size += 1
                place += 1 + (cell.data[place] == b'"')
        text[size] = b"\n"
        if self.is_guarded and text[0] == b"'" and is_like_formula(Span(text, size)):
            text, size = text + 1, size - 1
        if self.has_words:
            append_words(block, text, size)
        else:
            append(&block.text, text, size)
        return append_byte(&block.text, b"\n")
