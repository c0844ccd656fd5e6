"""Context-independent strings, found by longest match (Morita 2019, Algorithm 2)."""

cimport cython

from .dictionary cimport Dictionary
from .memory cimport resized
from .trie cimport Walk, code_for, next_entry, walk_from


@cython.final
cdef class Strings:
    """A string's value is 1 + the index of its first piece; its pieces go on until they have spelled it."""

    def __init__(self, Trie trie not None, pieces, Dictionary dictionary not None):
        cdef size_t i
        self.trie, self.view = trie, View(pieces)
        self.pieces, self.piece_count = <const Piece*>self.view.data, self.view.size // sizeof(Piece)
        for i in range(self.piece_count):
            if self.pieces[i].token >= dictionary.token_count or not self.pieces[i].length:
                raise ValueError("a string's word is outside the dictionary")

    cdef const uint32_t* encode(self, const Line* line, Buffer* memory) except NULL nogil:
        cdef uint32_t* codes = <uint32_t*>resized(memory, line.size * 4)
        cdef size_t i
        for i in range(line.size):
            codes[i] = code_for(self.trie, line.points[i])
        return codes

    cdef Fixed next_fixed(self, const uint32_t* codes, size_t start, size_t end) noexcept nogil:
        """The first from start on; if there is none, an empty one at end."""
        cdef size_t string_end, first = 0, piece, position
        cdef Walk walk
        while start < end:
            walk, string_end = walk_from(self.trie, codes, start, end), 0
            while next_entry(&walk):
                string_end, first = walk.end, walk.value - 1
            piece, position = first, start
            while position < string_end and piece < self.piece_count:
                position += self.pieces[piece].length
                piece += 1
            if string_end and position == string_end:
                return Fixed(start, string_end, self.pieces + first, piece - first)
            start += 1
        return Fixed(end, end, NULL, 0)
