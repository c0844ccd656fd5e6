from cpython.buffer cimport Py_buffer
from libc.stdint cimport uint8_t
from libc.string cimport memcmp, memcpy

# An invariant costs nothing, except in the sanitizer build, where a broken one ends the process.
cdef extern from *:
    """
    #ifdef MM_CHECK_INVARIANTS
    #define invariant(holds, what) ((holds) ? (void)0 : (fprintf(stderr, "broken invariant: %s\\n", what), abort()))
    #else
    #define invariant(holds, what) ((void)sizeof(holds), (void)sizeof(what))
    #endif
    /* Told that it is a toss-up, the compiler picks with a conditional move and not a branch. */
    #define toss_up(condition) __builtin_expect_with_probability(condition, 1, 0.5)
    /* Else the compiler drops each call of a function that only prefetches. */
    #define keep_prefetches() __asm__ volatile("")
    """
    void keep_prefetches() nogil
    bint toss_up(bint) nogil
    void invariant(bint holds, const char* what) nogil
    void __builtin_prefetch(const void*) nogil

cdef enum:
    # Every buffer has this much room past its end, so that loops may move whole vectors.
    SLACK = 128

cdef struct Buffer:
    uint8_t* data
    size_t size
    size_t capacity

cdef struct Span:
    const uint8_t* data
    size_t size

cdef int grow(Buffer* buffer, size_t needed) except -1 nogil
cdef void* zeroed(Buffer* buffer, size_t size) except NULL nogil
cdef int reserve_huge_pages(Buffer* buffer, size_t size) except -1 nogil
cdef void* zeroed_table(Buffer* buffer, size_t size) except NULL nogil
cdef int pad_with_zeros(Buffer* buffer, size_t size) except -1 nogil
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


cdef inline int append_span(Buffer* buffer, Span text) except -1 nogil:
    return append(buffer, text.data, text.size)


cdef inline int append_padded(Buffer* buffer, Span text) except -1 nogil:
    """For text that lies in another Buffer, so that a short one can be copied with no call and no loop."""
    reserve(buffer, text.size)
    memcpy(buffer.data + buffer.size, text.data, 32)
    if text.size > 32:
        memcpy(buffer.data + buffer.size, text.data, text.size)
    buffer.size += text.size
    return 0


cdef inline Span contents(const Buffer* buffer) noexcept nogil:
    return Span(buffer.data, buffer.size)


cdef inline Span span_of(bytes text) noexcept:
    """It holds while the bytes are kept."""
    return Span(<const uint8_t*><char*>text, len(text))


cdef inline bint are_equal(Span a, Span b) noexcept nogil:
    return a.size == b.size and memcmp(a.data, b.data, a.size) == 0


cdef class OwnedBuffer:
    cdef Buffer buffer


cdef class View:
    cdef Py_buffer held
    cdef const uint8_t* data
    cdef size_t size
