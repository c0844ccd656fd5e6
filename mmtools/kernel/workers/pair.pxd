cimport cython


@cython.no_gc
cdef class pair:
    cdef public object word, flag
