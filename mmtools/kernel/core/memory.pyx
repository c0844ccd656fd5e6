"""Growing buffers, and views of bytes that Python owns."""

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport uint8_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy, memset
from posix.stdlib cimport posix_memalign

cdef extern from *:
    """
    #include <sys/mman.h>
    #ifdef MADV_HUGEPAGE
    #define prefer_huge_pages(start, size) madvise(start, size, MADV_HUGEPAGE)
    #else
    #define prefer_huge_pages(start, size)
    #endif
    """
    void prefer_huge_pages(void* start, size_t size) nogil

cdef enum:
    HUGE_PAGE = 2 << 20


cdef int grow(Buffer* buffer, size_t needed) except -1 nogil:
    cdef size_t capacity = max(needed, buffer.capacity + buffer.capacity // 2)
    cdef uint8_t* data = <uint8_t*>realloc(buffer.data, capacity)
    if data == NULL:
        with gil:
            raise MemoryError
    buffer.data, buffer.capacity = data, capacity
    return 0


cdef void* zeroed(Buffer* buffer, size_t size) except NULL nogil:
    return memset(resized(buffer, size), 0, size + SLACK)


cdef int reserve_huge_pages(Buffer* buffer, size_t size) except -1 nogil:
    """For a large buffer that is read at random. They spare most look-ups a walk of the page table."""
    cdef size_t capacity = (size + SLACK + HUGE_PAGE - 1) // HUGE_PAGE * HUGE_PAGE
    cdef void* data
    if size < HUGE_PAGE // 4 or capacity <= buffer.capacity:
        return 0
    if posix_memalign(&data, HUGE_PAGE, capacity):
        with gil:
            raise MemoryError
    prefer_huge_pages(data, capacity)
    if buffer.size:
        memcpy(data, buffer.data, buffer.size)
    free(buffer.data)
    buffer.data, buffer.capacity = <uint8_t*>data, capacity
    return 0


cdef void* zeroed_table(Buffer* buffer, size_t size) except NULL nogil:
    """For one that is read at random."""
    buffer.size = 0
    reserve_huge_pages(buffer, size)
    return zeroed(buffer, size)


cdef int pad_with_zeros(Buffer* buffer, size_t size) except -1 nogil:
    if size >= buffer.size:
        reserve(buffer, size - buffer.size)
        memset(buffer.data + buffer.size, 0, size - buffer.size + SLACK)
        buffer.size = size
    return 0


cdef bytes as_bytes(const Buffer* buffer):
    return (<char*>buffer.data)[:buffer.size] if buffer.size else b""


cdef class OwnedBuffer:
    """A buffer that is freed with the object."""

    def __dealloc__(self):
        free(self.buffer.data)


cdef class View:
    """Keeps an object's bytes in place for as long as the kernel points at them."""

    def __cinit__(self, source):
        PyObject_GetBuffer(source, &self.held, PyBUF_SIMPLE)
        self.data = <const uint8_t*>self.held.buf
        self.size = self.held.len

    def __dealloc__(self):
        PyBuffer_Release(&self.held)
