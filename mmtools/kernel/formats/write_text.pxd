from libc.stdint cimport uint8_t

from mmtools.kernel.core.memory cimport Buffer, Span

cdef int append_cell(Buffer* output, Span text, uint8_t delimiter, bint is_quoted) except -1 nogil
