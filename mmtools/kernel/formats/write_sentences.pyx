"""Writes a sentence a line. A row of columns or of CSV is repeated for each of its sentences."""

from libc.stdint cimport uint8_t

from mmtools.kernel.core.block cimport COLUMNS, Block, Frame
from mmtools.kernel.core.memory cimport Buffer, Span, append, append_byte, append_span, span_of
from mmtools.kernel.formats.base cimport Writer
from mmtools.kernel.formats.write_text cimport append_cell
from mmtools.kernel.terms.term cimport TermCursor, first_cursor, has_more_lines, next_term, term_text


cdef class SentenceWriter(Writer):
    """`prefix` stands before each line."""

    cdef bytes held_prefix
    cdef uint8_t csv_delimiter

    def __init__(self, bytes prefix not None, uint8_t csv_delimiter):
        self.held_prefix, self.prefix, self.csv_delimiter = prefix, span_of(prefix), csv_delimiter

    cdef int write(self, Block block, Buffer* output) except -1 nogil:
        cdef TermCursor cursor = first_cursor()
        cdef const Frame* frame = <const Frame*>block.frames.data if block.framing == COLUMNS or self.csv_delimiter else NULL
        cdef size_t first
        while has_more_lines(block, &cursor):
            first = cursor.next
            while next_term(block, &cursor):
                self.write_row(block, term_text(block, &cursor), frame, output)
            if frame != NULL:
                if cursor.next == first + 1 and frame.start < frame.end:  # its other cells are kept
                    self.write_row(block, Span(block.text.data, 0), frame, output)
                frame += 1
        return 0

    cdef int write_row(self, Block block, Span sentence, const Frame* frame, Buffer* output) except -1 nogil:
        append_span(output, self.prefix)
        if frame != NULL:
            append(output, block.frame_text.data + frame.start, frame.middle - frame.start)
        if self.csv_delimiter:
            append_cell(output, sentence, self.csv_delimiter, frame.was_quoted)
        else:
            append_span(output, sentence)
        if frame != NULL:
            append(output, block.frame_text.data + frame.middle, frame.end - frame.middle)
        return append_byte(output, b"\n")
