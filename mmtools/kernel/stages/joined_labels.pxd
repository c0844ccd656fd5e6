from mmtools.kernel.core.block cimport Block

cdef int relabel_joined_words(Block block) except -1 nogil
