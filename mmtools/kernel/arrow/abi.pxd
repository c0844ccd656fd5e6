# The three structures of Arrow's C data and stream interfaces.
#
# Whoever holds one whose `release` is not NULL must call it, once. To move one, copy it and set that to NULL in
# the old place. A consumer may also move a child out, so each child must own its memory.

from libc.stdint cimport int64_t

cdef enum:
    NULLABLE = 2

cdef struct ArrowSchema:
    const char* format
    const char* name
    const char* metadata
    int64_t flags
    int64_t n_children
    ArrowSchema** children
    ArrowSchema* dictionary
    void (*release)(ArrowSchema*) noexcept nogil
    void* private_data

cdef struct ArrowArray:
    int64_t length
    int64_t null_count
    int64_t offset
    int64_t n_buffers
    int64_t n_children
    const void** buffers
    ArrowArray** children
    ArrowArray* dictionary
    void (*release)(ArrowArray*) noexcept nogil
    void* private_data

cdef struct ArrowArrayStream:
    int (*get_schema)(ArrowArrayStream*, ArrowSchema*) noexcept nogil
    int (*get_next)(ArrowArrayStream*, ArrowArray*) noexcept nogil
    const char* (*get_last_error)(ArrowArrayStream*) noexcept nogil
    void (*release)(ArrowArrayStream*) noexcept nogil
    void* private_data


cdef inline void move_array(ArrowArray* source, ArrowArray* target) noexcept nogil:
    target[0] = source[0]
    source.release = NULL


cdef inline void release_array(ArrowArray* array) noexcept nogil:
    if array.release != NULL:
        array.release(array)
