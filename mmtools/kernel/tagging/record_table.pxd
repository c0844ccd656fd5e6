cimport cython
from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.memory cimport Span, View
from mmtools.kernel.core.rows cimport TaggedWord
from mmtools.kernel.tagging.usual_text cimport GivenText

cdef enum:
    LOOKED_UP_AT_ONCE = 128  # words


@cython.final
cdef class Table:
    cdef View slots, records
    cdef size_t first_slots  # how many a word's search may start at

    cdef size_t look_up(
        self, GivenText text, const TaggedWord* words, size_t count, uint32_t* places, uint32_t* misses
    ) noexcept nogil
    cdef uint32_t probe(self, Span word) noexcept nogil
