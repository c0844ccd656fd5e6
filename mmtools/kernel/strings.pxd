cimport cython
from libc.stdint cimport uint32_t

from .dictionary cimport Line
from .memory cimport Buffer, View
from .trie cimport Trie

cdef struct Piece:  # a word of a context-independent string
    uint32_t token
    uint32_t length

cdef struct Fixed:  # such a string in a line
    size_t start
    size_t end
    const Piece* pieces
    size_t count


@cython.final
cdef class Strings:
    cdef Trie trie
    cdef View view
    cdef const Piece* pieces
    cdef size_t piece_count

    cdef const uint32_t* encode(self, const Line* line, Buffer* memory) except NULL nogil
    cdef Fixed next_fixed(self, const uint32_t* codes, size_t start, size_t end) noexcept nogil
