from cpython.buffer cimport Py_buffer
from libc.stdint cimport uint8_t
from libc.string cimport memcpy

# An invariant costs nothing, except in the sanitizer build, where a broken one ends the process.
cdef extern from *:
    """
    #ifdef MM_CHECK_INVARIANTS
    #define invariant(holds, what) ((holds) ? (void)0 : (fprintf(stderr, "broken invariant: %s\\n", what), abort()))
    #else
    #define invariant(holds, what) ((void)sizeof(holds), (void)sizeof(what))
    #endif
    """
    void invariant(bint holds, const char* what) nogil
    void __builtin_prefetch(const void*) nogil

cdef enum:
    # Every buffer has this much room past its end, so that loops may move whole vectors.
    SLACK = 64

cdef struct Buffer:
    uint8_t* data
    size_t size
    size_t capacity

cdef int grow(Buffer* buffer, size_t needed) except -1 nogil
cdef void* zeroed(Buffer* buffer, size_t size) except NULL nogil
cdef bytes as_bytes(const Buffer* buffer)


cdef inline int reserve(Buffer* buffer, size_t extra) except -1 nogil:
    invariant(buffer.size <= buffer.capacity, "a buffer holds no more than was reserved")
    if buffer.size + extra + SLACK > buffer.capacity:
        grow(buffer, buffer.size + extra + SLACK)
    return 0


cdef inline void* resized(Buffer* buffer, size_t size) except NULL nogil:
    buffer.size = 0
    reserve(buffer, size)
    buffer.size = size
    return buffer.data


cdef inline int append(Buffer* buffer, const void* data, size_t size) except -1 nogil:
    reserve(buffer, size)
    memcpy(buffer.data + buffer.size, data, size)
    buffer.size += size
    return 0


cdef inline int append_byte(Buffer* buffer, uint8_t byte) except -1 nogil:
    return append(buffer, &byte, 1)


cdef class OwnedBuffer:
    cdef Buffer buffer


cdef class View:
    cdef Py_buffer held
    cdef const uint8_t* data
    cdef size_t size
