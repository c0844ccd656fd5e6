cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Span
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary
from mmtools.kernel.methods.lattice.search cimport Chosen, Lattice
from mmtools.kernel.tagging.records cimport Analysis
from mmtools.kernel.tagging.tagset cimport Tagset

cdef enum:
    MOST_ENTRIES = 4096  # of one spelling
    MOST_OFFERS = 2 * MOST_ENTRIES
    MOST_WEIGHED = 7     # offers, for learned weights

cdef struct Offer:  # an entry that a word may have
    uint32_t token
    uint16_t left_id
    uint16_t right_id
    int32_t cost


@cython.final
cdef class Offers:
    cdef Dictionary dictionary
    cdef Lattice lattice
    cdef Tagset tagset
    cdef bint has_forms, needs_pieces, are_weighed

    cdef int find(self, Block block, Word word, size_t entry, size_t kept, Analysis* analysis) except -1 nogil
    cdef inline size_t entries_end(self, size_t entry) noexcept nogil
    cdef inline int add_entries(self, Block block, size_t entry) except -1 nogil
    cdef const Chosen* find_pieces(self, Block block, Word word, Analysis* analysis) except NULL nogil
    cdef uint32_t universal_of(self, size_t token) noexcept nogil
    cdef bint has_lemma(self, size_t entry, Span lemma) noexcept nogil
    cdef int add_form(self, Block block, Word word, Analysis* analysis) except -1 nogil
    cdef int add_unlisted(self, Block block, Word word, Analysis* analysis) except -1 nogil
    cdef size_t guess_entry(self, Block block, Word word, bint by_end) noexcept nogil
    cdef int add_guesses(self, Block block, Word word) except -1 nogil


cdef inline const Offer* offers_of(Block block) noexcept nogil:
    """Those that were last found."""
    return <const Offer*>block.scratch.offers_found.data


cdef inline size_t offer_count(Block block) noexcept nogil:
    return block.scratch.offers_found.size // sizeof(Offer)
