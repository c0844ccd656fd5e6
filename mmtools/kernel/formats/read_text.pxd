from libc.stdint cimport uint8_t

from mmtools.kernel.core.block cimport Block

cdef int append_words(Block block, const uint8_t* words, size_t size) except -1 nogil
