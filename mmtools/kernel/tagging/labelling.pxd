cimport cython
from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.block cimport LEMMA, Block, Word, label_of, surface
from mmtools.kernel.core.memory cimport Buffer, Span, are_equal
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary
from mmtools.kernel.methods.lattice.search cimport Chosen
from mmtools.kernel.tagging.numerals cimport Numerals
from mmtools.kernel.tagging.tagset cimport Tagset
from mmtools.kernel.trie.user_trie cimport UserRow, UserTrie

# A row's traits are the bits of its row of the tagset, and these.
cdef enum:
    TAGSET_BITS = (1 << 12) - 1
    IS_NUMERAL = 1 << 12       # by its entry, as are the next two
    MAY_BE_COUNTER = 1 << 13
    IS_KANJI_NOUN = 1 << 14
    VARIES_AFTER_NOUN = 1 << 15
    MAY_VARY = 1 << 16         # it is a listed word that starts with a kanji
    IS_WANTED = 1 << 17        # by --pos and --drop-pos
    IS_USERS = 1 << 18         # the user says something of it
    ADDS_TO_FEATURES = 1 << 19  # ... that is a lemma or a reading
    IS_ONLY_LISTED = 1 << 20   # the dictionary has it, and the user says nothing better
    IS_COMPOSED = 1 << 21      # its features are not those of its token

cdef struct Entry:  # what was chosen for a word
    Word word
    size_t token
    const Chosen* pieces  # last first
    size_t piece_count
    bint has_own_lemma


@cython.final
cdef class Labeller:
    cdef Dictionary dictionary
    cdef Tagset tagset
    cdef UserTrie user
    cdef Numerals numerals
    cdef bint has_forms, describes, needs_readings, only_entries, reads_in_context

    cdef Py_ssize_t new_row(self, Block block, Word word, size_t record, size_t token, Span reading) except -1 nogil
    cdef int load_entry(self, Block block, size_t record, Entry* entry) except -1 nogil
    cdef bint links_complement(self, Block block, size_t place, size_t piece) noexcept nogil
    cdef uint32_t context_traits(self, Block block, const Entry* entry, uint32_t tag) noexcept nogil
    cdef size_t marked_token(self, uint8_t mark, Span text, size_t token, bint is_piece) noexcept nogil
    cdef bint find_user_row(self, Block block, Word word, UserRow* row) noexcept nogil
    cdef const Buffer* composed(self, Block block, const Entry* entry, const UserRow* row) except NULL nogil
    cdef int mend_entries(self, Block block) except -1 nogil
    cdef void show_rows(self, Block block) noexcept nogil

cdef void spell_as_usual(Block block, Word word, Span* labels) noexcept nogil


cdef inline bint is_form(Block block, Word word) noexcept nogil:
    return not are_equal(label_of(block, LEMMA, word), surface(block, word))
