from libc.stdint cimport uint8_t

cdef void mark_numbers(const Py_UCS4* symbols, size_t count, uint8_t* rules) noexcept nogil
