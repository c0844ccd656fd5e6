"""The few system calls that every run makes. Python has a shared object for each, and opening those takes longer."""

from cpython.buffer cimport PyBuffer_FillInfo
from cpython.exc cimport PyErr_CheckSignals, PyErr_SetFromErrno
from posix.mman cimport MAP_FAILED, MAP_SHARED, PROT_READ, mmap, munmap

cdef extern from "poll.h" nogil:
    enum: POLLIN, POLLOUT
    cdef struct pollfd:
        int fd
        short events
        short revents
    int poll(pollfd* descriptors, size_t count, int milliseconds)

cdef extern from *:
    """
    #include <fcntl.h>
    #ifdef F_SETPIPE_SZ
    #define set_pipe_size(descriptor, size) fcntl(descriptor, F_SETPIPE_SZ, size)
    #else
    #define set_pipe_size(descriptor, size)
    #endif
    #ifdef __GLIBC__
    #include <malloc.h>
    #define keep_freed(size) (mallopt(M_MMAP_THRESHOLD, size), mallopt(M_TRIM_THRESHOLD, 4 * (size)))
    #else
    #define keep_freed(size)
    #endif
    """
    void set_pipe_size(int descriptor, int size)
    void keep_freed(int size)


def reuse_freed_memory():
    """For a whole process. Otherwise glibc hands each chunk of input back, and the next is faulted in anew."""
    keep_freed(4 << 20)


def widen_pipe(int descriptor):
    """With the default of 64 KiB, the two ends of a pipe spend their time waking each other. Any other file stays."""
    set_pipe_size(descriptor, 1 << 20)


def is_ready(int descriptor, *, bint for_writing=False, bint waits=False):
    """Would a read, or a write, return at once?"""
    cdef pollfd watched = pollfd(descriptor, POLLOUT if for_writing else POLLIN, 0)
    cdef int count
    with nogil:
        count = poll(&watched, 1, -1 if waits else 0)
    PyErr_CheckSignals()
    return count > 0


cdef class MappedFile:
    """A file's bytes, for a memoryview to read in place."""

    cdef void* data
    cdef size_t size

    def __cinit__(self, int descriptor, size_t size):
        self.data = mmap(NULL, size, PROT_READ, MAP_SHARED, descriptor, 0)
        if self.data == MAP_FAILED:
            PyErr_SetFromErrno(OSError)
        self.size = size

    def __getbuffer__(self, Py_buffer* view, int flags):
        PyBuffer_FillInfo(view, self, self.data, self.size, True, flags)

    def __dealloc__(self):
        if self.size:
            munmap(self.data, self.size)
