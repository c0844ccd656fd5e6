cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t

from .block cimport Block
from .memory cimport Buffer
from .trie cimport Trie

cdef struct Stem:
    uint32_t lemma  # its place in Forms.lemmas
    uint16_t state  # where the automaton starts
    int16_t score   # the logarithm of its count
    uint32_t is_last  # of those with its spelling

cdef struct Form:
    uint32_t end
    int32_t score
    uint32_t stem
    bint is_counted  # its own count is known, so its score is no estimate


@cython.final
cdef class Forms:
    cdef Trie trie
    cdef list views
    cdef const Stem* stems
    cdef size_t stem_count
    cdef const uint16_t* moves
    cdef const char* lemmas
    cdef const uint32_t* prefixes
    cdef size_t prefix_count

    cdef int find(self, const uint32_t* keys, const uint32_t* codes, size_t start, size_t end, Buffer* found) except -1 nogil
    cdef int find_bare(
        self, const uint32_t* keys, const uint32_t* codes, size_t start, size_t end, int32_t penalty, Buffer* found
    ) except -1 nogil
