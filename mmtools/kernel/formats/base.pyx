"""What every input and output format provides."""

from libc.string cimport memchr

from mmtools.kernel.core.memory cimport append


cdef class Reader:
    cdef int read(self, Block block, const uint8_t* lines, size_t size, Buffer* bad_lines) except -1 nogil:
        """Fill an empty block from lines that each end in LF."""
        cdef const uint8_t* end = lines + size
        cdef BadLine line
        while lines < end:
            line.start = lines
            line.size = <const uint8_t*>memchr(lines, b"\n", end - lines) - lines
            line.fault = self.read_line(block, lines, size_without_cr(lines, line.size))
            if line.fault:
                append(bad_lines, &line, sizeof(line))
            lines += line.size + 1
        return 0

    cdef int read_line(self, Block block, const uint8_t* line, size_t size) except -1 nogil:
        """Add one line to the block, or add nothing and return a Fault."""
        with gil:
            raise NotImplementedError


cdef class Writer:
    cdef int write(self, Block block, Buffer* output) except -1 nogil:
        with gil:
            raise NotImplementedError
