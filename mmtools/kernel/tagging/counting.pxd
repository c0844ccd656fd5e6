from mmtools.kernel.core.block cimport Block
from mmtools.kernel.tagging.labelling cimport Labeller
from mmtools.kernel.tagging.numerals cimport Numerals
from mmtools.kernel.tagging.records cimport Batch

cdef int read_numerals(Block block, Labeller labeller, Numerals numerals, Batch batch) except -1 nogil
