from libc.stdint cimport uint32_t, uint64_t

cdef extern from "core/vector.h" nogil:
    bint processor_has_vectors()
    uint64_t rare_keys(const uint32_t* keys)

cdef bint has_vectors
