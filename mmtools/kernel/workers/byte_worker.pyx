"""Runs stages over blocks of lines, for the commands."""

from cpython.buffer cimport PyBUF_READ
from cpython.memoryview cimport PyMemoryView_FromMemory
from libc.stdint cimport uint8_t
from libc.stdlib cimport free
from libc.string cimport memchr

from mmtools.kernel.core.memory cimport Buffer, View, reserve
from mmtools.kernel.formats.base cimport BadLine, Reader, Writer, fault_name
from mmtools.kernel.workers.worker cimport BLOCK_BYTES, Worker


cdef class ByteWorker(Worker):
    """Turns lines of one format into lines of another."""

    cdef Buffer output, bad_lines

    def __dealloc__(self):
        free(self.output.data)
        free(self.bad_lines.data)

    def convert(self, lines, Reader reader not None, Writer writer not None):
        """Return the output, which holds until the next call, and the start and fault for each bad line."""
        cdef View view = View(lines)
        cdef size_t start = 0, end, i
        if view.size and view.data[view.size - 1] != b"\n":
            raise ValueError("lines must end in LF")
        self.output.size = self.bad_lines.size = 0
        with nogil:
            reserve(&self.output, 0)
            while start < view.size:
                end = min(start + BLOCK_BYTES, view.size) - 1
                end = <const uint8_t*>memchr(view.data + end, b"\n", view.size - end) - view.data + 1
                self.block.clear()
                reader.read(self.block, view.data + start, end - start, &self.bad_lines)
                self.apply_stages()
                writer.write(self.block, &self.output)
                start = end
        cdef const BadLine* bad = <const BadLine*>self.bad_lines.data
        return PyMemoryView_FromMemory(<char*>self.output.data, self.output.size, PyBUF_READ), [
            (bad[i].start - view.data, fault_name(bad[i].fault))
            for i in range(self.bad_lines.size // sizeof(BadLine))
        ]
