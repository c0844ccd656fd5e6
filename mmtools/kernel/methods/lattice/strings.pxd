cimport cython
from libc.stdint cimport uint32_t

from mmtools.kernel.core.memory cimport Buffer, View
from mmtools.kernel.methods.lattice.dictionary cimport LatticeLine
from mmtools.kernel.trie.trie cimport Trie

cdef enum:
    LOOK_AHEAD = 3

cdef struct Piece:  # a word of a context-independent string
    uint32_t token
    uint32_t length

cdef struct FixedString:  # such a string in a line
    uint32_t start
    uint32_t end
    uint32_t first  # piece


@cython.final
cdef class Strings:
    cdef Trie trie
    cdef View view
    cdef const Piece* pieces
    cdef size_t piece_count

    cdef int find_entries(self, const LatticeLine* line, Buffer* found, Buffer* memory) except -1 nogil
    cdef size_t keep_strings(self, LatticeLine* line, FixedString* found, size_t count) noexcept nogil


cdef const FixedString* fixed_strings(Strings strings, LatticeLine* line, Buffer* found, Buffer* memory) except NULL nogil
