from mmtools.kernel.core.block cimport Block
from mmtools.kernel.tagging.labelling cimport Labeller

cdef int filter_words(Block block, Labeller labeller) except -1 nogil
