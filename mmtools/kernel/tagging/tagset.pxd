cimport cython
from libc.stdint cimport uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Buffer, Span
from mmtools.kernel.core.word_table cimport OwnedTable

cdef enum:
    POS_FIELDS = 4   # in IPADIC, jumandic and UniDic alike, no lemma or reading comes sooner
    MOST_FIELDS = 32
    NO_SUCH_FIELD = MOST_FIELDS
    # A row of the table is the number of a universal tag, and these bits.
    UNIVERSAL_MASK = 31
    IS_IN_POS = 32
    HAS_FINER_ROWS = 64
    IS_IN_DROP_POS = 128
    ROLE_SHIFT = 8
    ROLE_MASK = 7 << ROLE_SHIFT
    MAY_BE_IN_PARTICLE = 1 << 11

# What a word is to --content and --compounds, in the order of ROLES.
cdef enum WordRole:
    FUNCTION, NOMINAL, APART, STEM, HELPER, PREFIX, SUFFIX

# In the order of UNIVERSAL_TAGS; those that the kernel need not tell apart come later.
cdef enum Universal:
    NO_UNIVERSAL, NOUN, PROPN, VERB, ADJ, AUX, PUNCT, SYM, NUM, PRON, PART, ADP

cdef struct Fields:
    const uint8_t* data
    size_t count
    uint32_t starts[MOST_FIELDS + 2]  # and one past the end of the last


@cython.final
cdef class Tagset:
    cdef OwnedTable rows, words, particles
    cdef uint8_t universal_bits[UNIVERSAL_MASK + 1]
    cdef bint has_pos, is_filtering, is_chinese, reads_hiragana, content, compounds
    cdef bytes held_noun
    cdef Span noun
    cdef size_t width, lemma_field, lexeme_field, reading_field, sound_field

    cdef uint64_t classify(self, Span features) noexcept nogil
    cdef uint64_t refined(self, Block block, Word word, Span lemma, uint64_t row) noexcept nogil
    cdef bint is_wanted(self, uint64_t row) noexcept nogil
    cdef int describe(self, Block block, Word word, uint64_t row, bint sets_lemma, Span* labels) except -1 nogil

cdef const Buffer* in_other_kana(Span reading, bint to_katakana, Buffer* memory) except NULL nogil


cdef inline WordRole role_in(uint64_t row) noexcept nogil:
    return <WordRole>((row & ROLE_MASK) >> ROLE_SHIFT)


cdef inline uint64_t with_role(uint64_t row, WordRole role) noexcept nogil:
    return row & ~<uint64_t>ROLE_MASK | <uint64_t>role << ROLE_SHIFT


cdef inline void split_fields(Span features, size_t most, Fields* fields) noexcept nogil:
    cdef size_t place, count = 0
    cdef bint is_quoted = False
    fields.data, fields.starts[0] = features.data, 0
    for place in range(features.size):
        is_quoted ^= features.data[place] == b'"'
        fields.starts[count + 1] = place + 1
        count += (features.data[place] == b",") & (not is_quoted)
        if count == most:
            fields.count = count
            return
    fields.starts[count + 1], fields.count = features.size + 1, count + 1


cdef inline Span field_at(const Fields* fields, size_t number) noexcept nogil:
    """Empty for one that is missing or `*`."""
    if number >= fields.count:
        return Span(NULL, 0)
    cdef Span field = Span(fields.data + fields.starts[number], fields.starts[number + 1] - fields.starts[number] - 1)
    if field.size > 2 and field.data[0] == b'"':
        return Span(field.data + 1, field.size - 2)
    return Span(NULL, 0) if field.size == 1 and field.data[0] == b"*" else field
