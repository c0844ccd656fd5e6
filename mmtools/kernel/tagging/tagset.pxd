cimport cython
from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Buffer, Span
from mmtools.kernel.core.word_table cimport OwnedTable
from mmtools.kernel.tagging.traits cimport TAGSET_BITS

cdef enum:
    POS_FIELDS = 4   # in IPADIC, jumandic and UniDic alike, no lemma or reading comes sooner
    MOST_FIELDS = 32
    NO_SUCH_FIELD = MOST_FIELDS

cdef struct Fields:
    const uint8_t* data
    size_t count
    uint32_t starts[MOST_FIELDS + 2]  # and one past the end of the last


@cython.final
cdef class Tagset:
    cdef OwnedTable tags, words, particles
    cdef uint8_t is_wanted[TAGSET_BITS + 1]  # by a word's traits
    cdef bint names_own_tags, is_filtering, is_chinese, reads_hiragana, content, compounds
    cdef bytes held_noun
    cdef Span noun
    cdef size_t width, lemma_field, lexeme_field, reading_field, sound_field

    cdef uint32_t classify(self, Span features) noexcept nogil
    cdef uint32_t refined(self, Block block, Word word, Span lemma, uint32_t traits) noexcept nogil
    cdef int describe(self, Block block, Word word, uint32_t traits, bint sets_lemma, Span* labels) except -1 nogil

cdef const Buffer* in_other_kana(Span reading, bint to_katakana, Buffer* memory) except NULL nogil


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
