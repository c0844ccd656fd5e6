cimport cython
from cpython.ref cimport PyObject
from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Buffer, Span
from mmtools.kernel.core.short_words cimport Key
from mmtools.kernel.terms.term cimport TermCursor

cdef struct Kept:  # the strings of a word that has this spelling and row
    Key key
    size_t row
    PyObject* text  # NULL if the place is free
    PyObject* pos
    PyObject* others[4]  # NULL until they are asked for


@cython.final
cdef class RowStrings:
    cdef Kept* kept
    cdef Buffer used  # the index of each that has strings
    cdef dict tags
    cdef size_t own_clearings

    cdef void forget(self) noexcept
    cdef int prepare(self, Block block) except -1
    cdef str tag(self, Span text)
    cdef Kept* strings_for(self, Block block, const TermCursor* cursor) except NULL
    cdef int add_others(self, Block block, const TermCursor* cursor, Kept* kept) except -1
    cdef list words(self, Block block, type word_class)
    cdef list pairs(self, Block block, text, own_tags, listed_tags)
