cimport cython

from mmtools.kernel.arrow.abi cimport ArrowArray
from mmtools.kernel.core.memory cimport Span

cdef struct TextLayout:  # as the letters of Arrow's formats
    char text   # u, U, v for views, or n for nulls alone
    char index  # of a dictionary's; 0 if there is none


@cython.final
cdef class TextChunk:
    cdef ArrowArray array
    cdef TextLayout layout

    cdef Span row(self, size_t number) noexcept nogil
