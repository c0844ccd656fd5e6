from libc.stdint cimport uint16_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Buffer
from mmtools.kernel.tagging.records cimport Batch


cdef class Chooser:
    cdef bint is_learned

    cdef int add_part(self, Block block, Word word, Buffer* record) except -1 nogil
    cdef int choose(self, Block block, Batch batch, uint16_t* picks) except -1 nogil
