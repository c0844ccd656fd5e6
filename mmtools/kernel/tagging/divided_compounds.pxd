from mmtools.kernel.core.block cimport Block
from mmtools.kernel.tagging.labelling cimport Labeller
from mmtools.kernel.tagging.records cimport Batch

cdef int read_compounds(Block block, Labeller labeller, Batch batch) except -1 nogil
