cimport cython
from cpython.ref cimport PyObject
from libc.stdint cimport uint16_t, uint32_t, uint8_t

from mmtools.kernel.core.memory cimport Buffer, Span
from mmtools.kernel.methods.lattice.dic_file cimport FileToken
from mmtools.kernel.methods.lattice.tokens cimport MecabToken

cdef enum:
    MOST_FILES = 64


@cython.final
cdef class DicFiles:
    cdef tuple held_files
    cdef PyObject* files[MOST_FILES]
    cdef size_t firsts[MOST_FILES + 1]  # the number of each file's first token
    cdef size_t count, word_file_count
    cdef MecabToken* tokens
    cdef uint16_t* new_left_ids
    cdef uint16_t* new_right_ids
    cdef size_t left_ids, right_ids
    cdef size_t damaged_file  # 1 + its number

    cdef uint32_t entry_for(self, size_t file, uint32_t value) noexcept nogil
    cdef void take_group(self, size_t file, size_t first, size_t count) noexcept nogil
    cdef uint32_t entry_spelled(self, Span text) noexcept nogil
    cdef int add_matches(self, const uint8_t* text, const uint32_t* offsets, size_t room, Buffer* found) except -1 nogil
    cdef inline size_t file_of(self, size_t token, size_t* source) noexcept nogil
    cdef const FileToken* source_of(self, size_t token) noexcept nogil
    cdef Span features_of(self, size_t token) noexcept nogil
    cdef void prefetch_features(self, size_t token) noexcept nogil
    cdef int check(self) except -1 nogil
