"""Runs stages over the rows of an Arrow column, without the GIL and with no Python string."""

cimport cython
from cpython.buffer cimport PyBUF_READ
from cpython.memoryview cimport PyMemoryView_FromMemory
from libc.stdint cimport INT32_MAX, int32_t, uint32_t, uint8_t
from libc.stdlib cimport free

from mmtools.kernel.arrow.results cimport ResultChunk
from mmtools.kernel.arrow.text_chunks cimport TextChunk
from mmtools.kernel.core.block cimport CUT, NEWLINE, TERM, Block, Label, has_spaced_word, is_white, surface
from mmtools.kernel.core.memory cimport (
    Buffer, Span, append, append_byte, append_padded, append_span, pad_with_zeros, reserve, resized, span_of,
)
from mmtools.kernel.terms.term cimport PointCounter, TermCursor, first_cursor, next_term, points_before, term_label, term_text
from mmtools.kernel.workers.string_worker cimport StringWorker, WorkerPool
from mmtools.kernel.workers.worker cimport BLOCK_BYTES

from mmtools.kernel.core.scan import is_utf8

cdef enum:  # what a column holds for each word, if it is no Label
    SURFACES = <int>TERM + 1
    OFFSETS

CONTENTS = ("features", "lemmas", "marked", "upos", "readings", "terms", "tokens", "offsets")

cdef struct RowEnd:
    uint32_t byte  # in the block's text, past its LF
    bint is_null


cdef inline int append_number(Buffer* numbers, size_t number) except -1 nogil:
    cdef int32_t narrow = number
    return append(numbers, &narrow, 4)


@cython.final
cdef class ColumnBuilder:
    """A list for each row; or with a delimiter, a text."""

    cdef int content
    cdef bytes held_delimiter
    cdef Span delimiter
    cdef Buffer validity, row_ends, item_ends, data
    cdef size_t rows, nulls

    def __cinit__(self, str content, bytes delimiter):
        self.content, self.held_delimiter = CONTENTS.index(content), delimiter
        if delimiter is not None:
            self.delimiter = span_of(delimiter)
        append_number(&self.row_ends, 0)
        append_number(&self.item_ends, 0)
        reserve(&self.data, 0)

    def __dealloc__(self):
        free(self.validity.data)
        free(self.row_ends.data)
        free(self.item_ends.data)
        free(self.data.data)

    cdef inline int end_row(self, bint is_null) except -1 nogil:
        if self.data.size > INT32_MAX:
            with gil:
                raise OverflowError("the words of one row take more than 2 GiB")
        pad_with_zeros(&self.validity, self.rows // 8 + 1)
        self.validity.data[self.rows // 8] |= (not is_null) << self.rows % 8
        self.rows, self.nulls = self.rows + 1, self.nulls + is_null
        return append_number(&self.row_ends, self.item_ends.size // 4 - 1 if self.delimiter.data == NULL else self.data.size)

    cdef int add_rows(self, Block block, const RowEnd* rows, size_t count) except -1 nogil:
        cdef TermCursor cursor = first_cursor()
        cdef size_t k
        if self.content in (<int>TERM, SURFACES) and self.delimiter.data == NULL and not (block.has_terms or block.is_tagged or has_spaced_word(block)):
            return self.add_plain_rows(block, rows, count)
        for k in range(count):
            self.add_words(block, &cursor, rows[k].byte)
            self.end_row(rows[k].is_null)
        return 0

    cdef int add_words(self, Block block, TermCursor* cursor, size_t end_byte) except -1 nogil:
        cdef PointCounter counter = PointCounter(block.offsets[cursor.word.end], 0)
        cdef bint is_word = False, is_first = True
        while is_word or block.offsets[cursor.word.end] < end_byte:
            is_word = next_term(block, cursor)
            if not is_word:
                continue
            if self.delimiter.data != NULL and not is_first:
                append_span(&self.data, self.delimiter)
            if self.content == OFFSETS:
                append_number(&self.data, points_before(block, &counter, cursor.word.start))
                append_number(&self.data, points_before(block, &counter, cursor.word.end))
            elif self.content < TERM:
                append_span(&self.data, term_label(block, <Label>self.content, cursor))
            else:
                append_padded(&self.data, term_text(block, cursor) if self.content == TERM else surface(block, cursor.word))
            if self.delimiter.data == NULL:
                append_number(&self.item_ends, self.data.size // (4 if self.content == OFFSETS else 1))
            is_first = False
        return 0

    cdef int add_plain_rows(self, Block block, const RowEnd* rows, size_t count) except -1 nogil:
        """The usual case: each stretch between white space is copied whole, and its cuts are noted with no branch."""
        cdef const uint32_t* keys = block.keys
        cdef const uint32_t* offsets = block.offsets
        cdef const uint8_t* cuts = block.cuts
        cdef size_t k, first, atom = 0
        cdef uint32_t shift
        cdef uint32_t* end
        reserve(&self.item_ends, 4 * block.count)
        for k in range(count):
            while offsets[atom] < rows[k].byte:
                if not is_white(keys[atom]):
                    first, shift = atom, self.data.size - offsets[atom]
                    end = <uint32_t*>(self.item_ends.data + self.item_ends.size)
                    atom += 1
                    while not is_white(keys[atom]):
                        end[0] = offsets[atom] + shift
                        end += cuts[atom] & CUT
                        atom += 1
                    end[0] = offsets[atom] + shift
                    self.item_ends.size = <uint8_t*>(end + 1) - self.item_ends.data
                    append(&self.data, block.text.data + offsets[first], offsets[atom] - offsets[first])
                atom += 1
            self.end_row(rows[k].is_null)
        return 0

    cdef ResultChunk finished(self):
        cdef ResultChunk chunk = ResultChunk.__new__(ResultChunk)
        cdef size_t items = self.item_ends.size // 4 - 1
        if self.content != OFFSETS and not is_utf8(PyMemoryView_FromMemory(<char*>self.data.data, self.data.size, PyBUF_READ)):
            raise UnicodeError("Arrow's text must be UTF-8")
        if self.delimiter.data != NULL:
            chunk.wrap(self.rows, &self.row_ends, &self.data)
        else:
            if self.content == OFFSETS:
                chunk.wrap(2 * items, &self.data, NULL)
            chunk.wrap(items, &self.item_ends, NULL if self.content == OFFSETS else &self.data)
            chunk.wrap(self.rows, &self.row_ends, NULL)
        chunk.set_nulls(&self.validity, self.nulls)
        return chunk


@cython.final
cdef class ColumnPool(WorkerPool):
    """A newline in a row is read as the byte `newline`."""

    cdef uint8_t newline

    def __init__(self, stages, uint8_t newline=NEWLINE):
        super().__init__(stages)
        self.newline = newline

    cdef Py_ssize_t read_block(self, Block block, TextChunk chunk, size_t start, size_t end) except -1 nogil:
        """Return the first row that is left."""
        cdef Span text
        cdef RowEnd row
        cdef size_t place
        cdef uint8_t* copied
        block.clear()
        resized(&block.scratch.row_ends, 0)
        while start < end and block.text.size < BLOCK_BYTES:
            text = chunk.row(start)
            if text.size:
                append_span(&block.text, text)
                copied = block.text.data + block.text.size - text.size
                for place in range(text.size if self.newline != NEWLINE else 0):
                    copied[place] = self.newline if copied[place] == NEWLINE else copied[place]
            append_byte(&block.text, NEWLINE)
            row = RowEnd(block.text.size, text.data == NULL)
            append(&block.scratch.row_ends, &row, sizeof(row))
            start += 1
        return start

    def convert(self, TextChunk chunk, size_t start, size_t end, contents, bytes delimiter):
        """For these rows, a chunk with each of the contents."""
        cdef StringWorker worker = self.borrow()
        cdef Block block = worker.block
        cdef ColumnBuilder builder
        cdef size_t first
        builders = [ColumnBuilder(content, delimiter) for content in contents]
        end = 0 if chunk is None else min(end, <size_t>len(chunk))
        while start < end:
            with nogil:
                first, start = start, self.read_block(block, chunk, start, end)
                worker.apply_stages()
            for builder in builders:
                with nogil:
                    builder.add_rows(block, <const RowEnd*>block.scratch.row_ends.data, start - first)
        return self.give_back(worker, [builder.finished() for builder in builders])
