cimport cython
from libc.stdint cimport uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.block cimport LEMMA, Block, Word, label_of, surface
from mmtools.kernel.core.memory cimport Buffer, OwnedBuffer, Span, are_equal
from mmtools.kernel.core.rows cimport TaggedWord
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary
from mmtools.kernel.methods.lattice.search cimport Chosen
from mmtools.kernel.tagging.compound_readings cimport CompoundReadings
from mmtools.kernel.tagging.records cimport Analysis, Choice, Record
from mmtools.kernel.tagging.tagset cimport Tagset
from mmtools.kernel.trie.user_trie cimport UserRow, UserTrie

cdef struct Picked:  # what was chosen for a word
    Word word
    size_t token
    Span features
    const Chosen* pieces  # last first
    size_t piece_count
    bint has_own_lemma


@cython.final
cdef class Labeller:
    cdef Dictionary dictionary
    cdef Tagset tagset
    cdef UserTrie user
    cdef CompoundReadings compounds
    cdef OwnedBuffer tag_traits  # for each tag of the stored rows
    cdef bint has_forms, describes, needs_readings, only_entries, has_marked_pieces

    cdef void prepare(self, Block block) noexcept nogil
    cdef int finish(self, Block block, Word word, const Record* record, Choice* choice) except -1 nogil
    cdef bint serves_as_stored(self, Block block, Word word, size_t token) noexcept nogil
    cdef uint32_t stored_traits(self, Block block, Word word, size_t token) noexcept nogil
    cdef uint32_t neighbour_traits(self, Block block, Word word, uint32_t traits) noexcept nogil
    cdef bint is_unread_compound(self, Block block, const Picked* picked) noexcept nogil
    cdef int make_row(self, Block block, Picked* picked, const UserRow* said, Choice* choice) except -1 nogil
    cdef int load_pieces(self, Block block, const Analysis* analysis, Picked* picked) except -1 nogil
    cdef bint links_complement(self, const Chosen* pieces, size_t count, size_t piece) noexcept nogil
    cdef size_t marked_token(self, uint8_t mark, Span text, size_t token) noexcept nogil
    cdef bint find_user_row(self, Block block, Word word, UserRow* said) noexcept nogil
    cdef const Buffer* composed(self, Block block, const Picked* picked, const UserRow* said) except NULL nogil
    cdef int give_reading(self, Block block, TaggedWord* word, Span reading) except -1 nogil
    cdef Py_ssize_t row_with_reading(self, Block block, const TaggedWord* word, Span reading) except -1 nogil
    cdef int mend_entries(self, Block block) except -1 nogil
    cdef void show_rows(self, Block block) noexcept nogil

cdef void spell_as_usual(Block block, Word word, Span* labels) noexcept nogil


cdef inline bint is_form(Block block, Word word) noexcept nogil:
    return not are_equal(label_of(block, LEMMA, word), surface(block, word))


cdef inline uint64_t packed_choice(const TaggedWord* word) noexcept nogil:
    """Its row and traits, as the value of a WordTable. That is never 0."""
    return <uint64_t>word.traits << 32 | word.row + 1


cdef inline void take_choice(TaggedWord* word, uint64_t packed) noexcept nogil:
    word.row, word.traits = <uint32_t>packed - 1, packed >> 32
