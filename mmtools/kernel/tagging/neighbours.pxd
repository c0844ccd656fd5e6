from mmtools.kernel.core.block cimport Block
from mmtools.kernel.tagging.labelling cimport Labeller

cdef int read_in_context(Block block, Labeller labeller) except -1 nogil
