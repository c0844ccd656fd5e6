from mmtools.kernel.core.block cimport Block
from mmtools.kernel.tagging.tagset cimport Tagset

cdef int choose_words(Block block, Tagset tagset) except -1 nogil
