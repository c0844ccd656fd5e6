"""Runs stages over blocks of lines, for the commands."""

from cpython.buffer cimport PyBUF_READ
from cpython.memoryview cimport PyMemoryView_FromMemory
from libc.stdint cimport uint8_t
from libc.stdlib cimport free

from mmtools.kernel.core.memory cimport Buffer, Span, View, append_span, reserve, span_of
from mmtools.kernel.formats.base cimport BadLine, Reader, Writer, fault_name
from mmtools.kernel.workers.windows cimport convert_in_windows
from mmtools.kernel.workers.worker cimport BLOCK_BYTES, Worker

cdef enum:
    LONG_LINE_BYTES = 4 * BLOCK_BYTES


cdef class ByteWorker(Worker):
    """Turns lines of one format into lines of another."""

    cdef Buffer output, bad_lines
    cdef Writer last_writer  # whose output is in Block.written_words

    def __dealloc__(self):
        free(self.output.data)
        free(self.bad_lines.data)

    def convert(self, lines, Reader reader not None, Writer writer not None, bytes for_bad_line=None):
        """Return the output, which holds until the next call, and the start, size and fault of each bad line.

        `for_bad_line` is written in the place of each. If it is empty, the line itself is.
        """
        cdef View view = View(lines)
        cdef size_t start = 0, size, first_bad, i
        cdef Span stand_in = Span(NULL, 0) if for_bad_line is None else span_of(for_bad_line)
        if view.size and view.data[view.size - 1] != b"\n":
            raise ValueError("lines must end in LF")
        self.output.size = self.bad_lines.size = 0
        if writer is not self.last_writer:
            self.last_writer, self.block.written_words.size = writer, 0
        with nogil:
            reserve(&self.output, 0)
            while start < view.size:
                size = reader.piece_size(view.data + start, view.size - start, min(<size_t>BLOCK_BYTES, view.size - start))
                if size > LONG_LINE_BYTES and self.is_local and reader.reads_parts and writer.writes_parts:
                    convert_in_windows(self, Span(view.data + start, size), writer, &self.output)
                    start += size
                    continue
                first_bad = self.bad_lines.size // sizeof(BadLine)
                self.read(reader, Span(view.data + start, size))
                if stand_in.data != NULL and first_bad * sizeof(BadLine) < self.bad_lines.size:
                    self.convert_around(reader, writer, Span(view.data + start, size), first_bad, stand_in)
                else:
                    self.write(writer)
                start += size
        cdef const BadLine* bad = <const BadLine*>self.bad_lines.data
        return PyMemoryView_FromMemory(<char*>self.output.data, self.output.size, PyBUF_READ), [
            (bad[i].start - view.data, bad[i].size, fault_name(bad[i].fault))
            for i in range(self.bad_lines.size // sizeof(BadLine))
        ]

    cdef int read(self, Reader reader, Span lines) except -1 nogil:
        self.block.clear()
        return reader.read(self.block, lines.data, lines.size, &self.bad_lines)

    cdef int write(self, Writer writer) except -1 nogil:
        self.apply_stages()
        return writer.write(self.block, &self.output)

    cdef int convert_around(self, Reader reader, Writer writer, Span lines, size_t first_bad, Span stand_in) except -1 nogil:
        cdef size_t k, count = self.bad_lines.size // sizeof(BadLine)
        cdef const uint8_t* start = lines.data
        cdef BadLine bad
        for k in range(first_bad, count + 1):
            bad = (<BadLine*>self.bad_lines.data)[k] if k < count else BadLine(lines.data + lines.size, 0, 0)
            if start < bad.start:
                self.read(reader, Span(start, bad.start - start))
                self.write(writer)
            if k < count:
                if writer.prefix.size:
                    append_span(&self.output, writer.prefix)
                append_span(&self.output, stand_in if stand_in.size else Span(bad.start, bad.size + 1))
            start = bad.start + bad.size + 1
        return 0
