from mmtools.kernel.core.block cimport Block

cdef int list_words(Block block) except -1 nogil
