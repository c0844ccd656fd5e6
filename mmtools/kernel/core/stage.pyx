"""The steps between reading and writing."""

from mmtools.kernel.core.block cimport Block


cdef class Stage:
    """Immutable, so threads share it; all that changes is in the Block."""

    cdef int apply(self, Block block) except -1 nogil:
        with gil:
            raise NotImplementedError
