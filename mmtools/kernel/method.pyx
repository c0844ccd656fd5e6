"""What every way of segmenting provides."""


cdef class Method:
    """Immutable, so threads share it; all that changes is in the Block."""

    cdef int prepare(self, Block block) except -1 nogil:
        """Called once for a block, before any cut."""
        return 0

    cdef int cut(self, Block block, size_t start, size_t end) except -1 nogil:
        """Write block.cuts[start:end], looking at no atom outside them."""
        with gil:
            raise NotImplementedError

    cdef int finish(self, Block block) except -1 nogil:
        """Called once for a block, when the user's entries are in place."""
        return 0
