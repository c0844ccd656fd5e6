cimport cython

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Span
from mmtools.kernel.terms.term cimport TermCursor


@cython.final
cdef class RowStrings:
    cdef list of_words, of_pairs
    cdef dict tags
    cdef size_t memo_clearings

    cdef int cover(self, Block block, list strings, size_t in_row) except -1
    cdef str tag(self, Span text)
    cdef tuple for_pair(self, Block block, const TermCursor* cursor)
    cdef tuple for_word(self, Block block, const TermCursor* cursor)
    cdef list words(self, Block block, type word_class)
    cdef list pairs(self, Block block, text, own_tags, listed_tags)
