"""Puts together the features of a merged word, an inflected form or a user's entry."""

from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memchr

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.characters cimport LATIN, continues, kind_of, read_point
from mmtools.kernel.core.memory cimport Buffer, Span, append_byte, append_span
from mmtools.kernel.core.rows cimport FEATURE_ROOM
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, features_of
from mmtools.kernel.tagging.tagset cimport MOST_FIELDS, Fields, Tagset, field_at, split_fields


cdef int append_field(Buffer* features, Span field) except -1 nogil:
    """One that would pass for two fields is left out."""
    if not field.size or memchr(field.data, b",", field.size) or memchr(field.data, b'"', field.size):
        return append_byte(features, b"*")
    return append_span(features, field)


cdef int append_reading(Buffer* readings, Span reading, bint is_pinyin) except -1 nogil:
    """Pinyin has an apostrophe before a syllable that starts with a, o or e."""
    cdef uint32_t first = 0, last = 0
    cdef size_t place = readings.size
    if is_pinyin and place and reading.size:
        read_point(reading.data, &first)
        while place > 1 and continues(readings.data[place - 1]):
            place -= 1
        readings.data[readings.size] = 0
        read_point(readings.data + place - 1, &last)
    if <Py_UCS4>first in u"aāáǎàoōóǒòeēéěè" and kind_of(last) == LATIN:
        append_byte(readings, b"'")
    return append_span(readings, reading)


cdef int append_joined(Block block, Dictionary dictionary, bint is_pinyin, const Recipe* recipe, size_t number, Buffer* out) except -1 nogil:
    """The pieces' field of this number. A piece that lacks it stands as it is, unless all do."""
    cdef size_t k, start = out.size
    cdef bint has_any = False, is_listed
    cdef Fields fields
    cdef Span field
    cdef uint8_t room[FEATURE_ROOM]
    for k in range(recipe.piece_count, 0, -1):
        split_fields(features_of(dictionary, recipe.pieces[k - 1].token, room), MOST_FIELDS, &fields)
        field = field_at(&fields, number)
        is_listed = field.size > 0
        has_any |= is_listed
        if not field.size:
            field = Span(block.text.data + recipe.pieces[k - 1].start, recipe.pieces[k - 1].end - recipe.pieces[k - 1].start)
        append_reading(out, field, is_pinyin and is_listed and k < recipe.piece_count)
    if has_any and not memchr(out.data + start, b",", out.size - start) and not memchr(out.data + start, b'"', out.size - start):
        return 0
    out.size = start
    return append_byte(out, b"*")


cdef const Buffer* compose_features(Block block, Dictionary dictionary, Tagset tagset, const Recipe* recipe) except NULL nogil:
    """They hold until the next call."""
    cdef Buffer* out = &block.scratch.composed_features
    cdef Fields head
    cdef size_t number
    out.size = 0
    split_fields(recipe.head, MOST_FIELDS, &head)
    for number in range(max(tagset.width, <size_t>1)):
        if number == tagset.lemma_field:
            append_field(out, recipe.lemma)
        elif number != tagset.reading_field and number != tagset.sound_field:
            append_field(out, field_at(&head, number) if number < recipe.kept_fields else Span(NULL, 0))
        elif recipe.reading.size:
            append_field(out, recipe.reading if number == tagset.reading_field else recipe.sound)
        else:
            append_joined(block, dictionary, tagset.is_chinese, recipe, number, out)
        append_byte(out, b",")
    out.size -= 1
    return out
