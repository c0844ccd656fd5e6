cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint8_t

from mmtools.kernel.core.memory cimport Buffer, Span

cdef struct Unit:  # of a Darts double array over bytes; its check is its parent's base
    int32_t base
    uint32_t check

cdef struct FileToken:
    uint16_t left_id
    uint16_t right_id
    uint16_t pos_id
    int16_t cost
    uint32_t feature_place
    uint32_t unused

cdef enum:
    GROUP_BITS = 8  # a key's value is the number of its first token, and below that how many it has


@cython.final
cdef class DicFile:
    cdef list held_parts
    cdef object error
    cdef const Unit* units
    cdef size_t last_unit
    cdef const FileToken* tokens
    cdef readonly size_t token_count
    cdef const uint8_t* features
    cdef size_t feature_bytes

    cdef uint32_t value_spelled(self, Span text) noexcept nogil
    cdef int add_matches(self, const uint8_t* text, const uint32_t* offsets, size_t room, Buffer* found) except -1 nogil
    cdef Span features_of(self, size_t token) noexcept nogil
