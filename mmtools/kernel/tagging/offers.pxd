cimport cython
from libc.stdint cimport int32_t, uint16_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Span
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary
from mmtools.kernel.methods.lattice.search cimport Chosen, Lattice
from mmtools.kernel.tagging.tagset cimport Tagset

cdef enum:
    MOST_ENTRIES = 4096  # of one spelling
    MOST_OPTIONS = 2 * MOST_ENTRIES

cdef struct Option:  # an entry that a word may have, as the search sees it
    uint16_t left_id
    uint16_t right_id
    int32_t cost

cdef struct Offer:  # its options, their tokens and its pieces are in the block's scratch
    Word word
    size_t piece_count  # 0 for a word that is one entry
    bint has_own_lemma  # an inflected form whose entries have a better lemma than the method found


@cython.final
cdef class Offers:
    cdef Dictionary dictionary
    cdef Lattice lattice
    cdef Tagset tagset
    cdef bint has_forms, needs_pieces

    cdef int find(self, Block block, Offer* offer, size_t entry, size_t kept) except -1 nogil
    cdef inline size_t entries_end(self, size_t entry) noexcept nogil
    cdef inline int add_entries(self, Block block, size_t entry) except -1 nogil
    cdef const Chosen* find_pieces(self, Block block, Offer* offer) except NULL nogil
    cdef inline bint inflects(self, size_t token) noexcept nogil
    cdef bint has_lemma(self, size_t entry, Span lemma) noexcept nogil
    cdef int add_form(self, Block block, Offer* offer) except -1 nogil
    cdef int add_unlisted(self, Block block, Offer* offer) except -1 nogil
    cdef size_t guess_entry(self, Block block, Word word, bint by_end) noexcept nogil
    cdef int add_guesses(self, Block block, Word word) except -1 nogil
