"""What every input and output format provides."""

from libc.stdint cimport uint8_t
from libc.string cimport memchr

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Buffer, append, invariant


cdef str fault_name(int fault):
    return {
        NOT_JSON: "not JSON",
        TOO_DEEP: "too deep",
        NOT_AN_OBJECT: "not an object",
        NO_FIELD: "no field",
        NOT_A_STRING: "not a string",
        NAME_TAKEN: "name taken",
        NO_TOKENS: "no tokens",
        BAD_OFFSETS: "bad offsets",
        OVERLAP: "overlap",
        NO_COLUMN: "no column",
        BAD_QUOTE: "bad quote",
        TOO_MANY_CELLS: "too many cells",
    }[fault]


cdef class Reader:
    """Fills a block from lines of input. Immutable, so threads share it."""

    cdef size_t record_size(self, const uint8_t* lines, size_t size) noexcept nogil:
        """Of the first record, with its LF. In most formats that is a line."""
        return <const uint8_t*>memchr(lines, b"\n", size) - lines + 1

    cdef size_t piece_size(self, const uint8_t* lines, size_t size, size_t least) noexcept nogil:
        """Of the fewest whole records that have so many bytes."""
        return least - 1 + self.record_size(lines + least - 1, size - least + 1)

    cdef int read(self, Block block, const uint8_t* lines, size_t size, Buffer* bad_lines) except -1 nogil:
        """Fill an empty block from lines that each end in LF."""
        cdef const uint8_t* end = lines + size
        cdef BadLine line
        invariant(size == 0 or lines[size - 1] == b"\n", "a reader is given whole lines")
        while lines < end:
            line.start = lines
            line.size = self.record_size(lines, end - lines) - 1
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
    """Appends a block's words to the output. Immutable, so threads share it."""

    cdef int write(self, Block block, Buffer* output) except -1 nogil:
        with gil:
            raise NotImplementedError

    cdef int write_part(self, Block block, size_t start, size_t end, Buffer* output) except -1 nogil:
        """If it `writes_parts`: the atoms from one word's start to another's. The block is spoiled."""
        with gil:
            raise NotImplementedError
