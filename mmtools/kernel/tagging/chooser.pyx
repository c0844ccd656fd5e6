"""The ways to pick among a word's choices."""

from libc.stdint cimport uint16_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Buffer
from mmtools.kernel.tagging.records cimport Batch


cdef class Chooser:
    """One that `is_learned` has weights for the entries that its dictionary was meant to offer."""

    cdef int add_part(self, Block block, Word word, Buffer* record) except -1 nogil:
        """Add what `choose` will need to a new record, whose choices are the entries on offer."""
        with gil:
            raise NotImplementedError

    cdef int choose(self, Block block, Batch batch, uint16_t* picks) except -1 nogil:
        """The picks are 0 to start with. The word before the first is an LF."""
        with gil:
            raise NotImplementedError
