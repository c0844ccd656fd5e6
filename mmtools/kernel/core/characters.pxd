from libc.stdint cimport uint16_t, uint32_t, uint64_t, uint8_t
from libc.string cimport memcpy

from mmtools.kernel.core.memory cimport invariant

cdef enum:
    CODE_POINTS = 0x110000
    REPLACEMENT = 0xFFFD

cdef enum Kind:
    OTHER, WHITE, LATIN, DIGIT, HIRAGANA, KATAKANA, HAN, NUMERAL, PUNCTUATION
    OTHER_LETTER  # of any script but Latin, Han and kana

# What a character does in a grapheme cluster (Unicode Standard Annex 29).
cdef enum Role:
    ANY, CONTROL, EXTEND, JOINER, SPACING_MARK, FLAG_HALF, PREPEND
    JAMO_L, JAMO_V, JAMO_T, SYLLABLE_LV, SYLLABLE_LVT, PICTOGRAPH, CONSONANT

# The bits of PROPERTIES: a Kind, a Role, and flags.
cdef enum:
    KIND_MASK = 15
    ROLE_SHIFT = 4
    ROLE_MASK = 15
    LINKER = 0x100
    CONJUNCT_EXTEND = 0x200
    VARIATION_SELECTOR = 0x400
    FOLDS = 0x800
    FAMILY_SHIFT = 12  # see stages/merge.pyx

cdef extern from "unicode_tables.h" nogil:
    const uint16_t PROPERTIES[]
    # For a three-byte character that needs no look at its neighbours, its key; else 0.
    const uint16_t PLAIN_KEYS[]

cdef uint32_t folded(uint32_t point) noexcept nogil
cdef uint32_t composed(uint32_t base, uint32_t mark) noexcept nogil


cdef inline Kind kind_of(uint32_t point) noexcept nogil:
    invariant(point < CODE_POINTS, "a compound's key is not taken for a character")
    return <Kind>(PROPERTIES[point] & KIND_MASK)


cdef inline Role role_of(uint32_t point) noexcept nogil:
    return <Role>(PROPERTIES[point] >> ROLE_SHIFT & ROLE_MASK)


cdef inline bint continues(uint8_t byte) noexcept nogil:
    return byte & 0xC0 == 0x80


cdef inline size_t read_point(const uint8_t* text, uint32_t* point) noexcept nogil:
    """Decode one character and return its bytes. An invalid byte is one REPLACEMENT.

    Surrogates are let through, since JSON and Python strings can hold them.
    """
    cdef uint32_t lead = text[0], value
    if lead < 0x80:
        point[0] = lead
        return 1
    if 0xC2 <= lead <= 0xF4 and continues(text[1]):
        value = lead << 6 | text[1] & 63
        if lead < 0xE0:
            point[0] = value & 0x7FF
            return 2
        if continues(text[2]):
            value = value << 6 | text[2] & 63
            if lead < 0xF0:
                if value & 0xFFFF >= 0x800:
                    point[0] = value & 0xFFFF
                    return 3
            elif continues(text[3]):
                value = (value << 6 | text[3] & 63) & 0x1FFFFF
                if 0x10000 <= value < CODE_POINTS:
                    point[0] = value
                    return 4
    point[0] = REPLACEMENT
    return 1


cdef inline size_t count_points(const uint8_t* text, size_t size) noexcept nogil:
    cdef size_t i, count = 0
    for i in range(size):
        count += not continues(text[i])
    return count


cdef inline size_t count_padded_points(const uint8_t* text, size_t size) noexcept nogil:
    """For a word that lies in a Buffer. It takes eight bytes at a time, since a loop's end would be mispredicted."""
    cdef uint64_t bytes, continuing, ones = 0x0101010101010101ULL
    cdef size_t done = 0, count = size
    while done < size:
        memcpy(&bytes, text + done, 8)
        continuing = (bytes & ~(bytes << 1)) >> 7 & ones >> 8 * (8 - min(size - done, <size_t>8))
        count -= continuing * ones >> 56
        done += 8
    return count


cdef inline bint cannot_start_word(uint32_t key) noexcept nogil:
    """Is it a small kana, ン or ー?"""
    return <Py_UCS4>key in u"ぁぃぅぇぉゃゅょゎァィゥェォャュョヮッンー"


cdef inline size_t write_point(uint32_t point, uint8_t* text) noexcept nogil:
    """Encode a character from U+0800 on, and return its bytes."""
    cdef size_t size = 3 + (point > 0xFFFF), k
    for k in range(size - 1, 0, -1):
        text[k], point = 0x80 | point & 63, point >> 6
    text[0] = (0xF0 if size == 4 else 0xE0) | point
    return size
