cimport cython
from libc.stdint cimport uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.block cimport LEMMA, Block, Word, label_of, surface
from mmtools.kernel.core.memory cimport Buffer, Span, are_equal
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary
from mmtools.kernel.tagging.numerals cimport Numerals
from mmtools.kernel.tagging.tagset cimport Tagset
from mmtools.kernel.trie.user_trie cimport UserRow, UserTrie

cdef struct TaggedWord:
    uint32_t start  # at the end of a line, both are its LF
    uint32_t end
    uint32_t entry  # 1 + its first token, or 0; after the search, the token that was chosen
    uint32_t first_option
    uint32_t first_piece
    uint32_t piece_count  # 0 for a word that is one entry
    bint has_own_lemma    # an inflected form whose entry has a better lemma than the method found


@cython.final
cdef class Labeller:
    cdef Dictionary dictionary
    cdef Tagset tagset
    cdef UserTrie user
    cdef Numerals numerals
    cdef bint has_forms, describes, only_entries, reads_in_context

    cdef int label_all(self, Block block, TaggedWord* words, size_t count, bint is_usual) except -1 nogil
    cdef uint64_t classify_token(self, Block block, size_t token) noexcept nogil
    cdef size_t marked_token(self, uint8_t mark, Span text, size_t token, bint is_piece) noexcept nogil
    cdef void read_in_context(self, Block block, const TaggedWord* before, TaggedWord* tagged) noexcept nogil
    cdef int read_by_rule(self, Block block, const TaggedWord* tagged, bint is_first, Span* reading) except -1 nogil
    cdef bint find_row(self, Block block, Word word, UserRow* row) noexcept nogil
    cdef int label(self, Block block, const TaggedWord* tagged, bint is_first) except -1 nogil
    cdef bint is_misdescribed(self, Block block, Word word, const UserRow* row) noexcept nogil
    cdef const Buffer* composed(self, Block block, const TaggedWord* tagged, Span features, const UserRow* row) except NULL nogil


cdef inline Word word_of(const TaggedWord* tagged) noexcept nogil:
    return Word(tagged.start, tagged.end)


cdef inline bint is_form(Block block, Word word) noexcept nogil:
    return not are_equal(label_of(block, LEMMA, word), surface(block, word))
