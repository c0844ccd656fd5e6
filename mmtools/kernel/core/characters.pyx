"""What Unicode says about single characters."""

from libc.stdint cimport uint32_t, uint64_t

cdef extern from "unicode_tables.h" nogil:
    enum: FOLD_PAIRS_SIZE, COMPOSITIONS_SIZE
    const char* WHITE_SPACE_UTF8
    const uint64_t* FOLD_PAIRS
    const uint64_t* COMPOSITIONS

cdef enum:
    POINT_BITS = 21


cdef uint32_t look_up(const uint64_t* rows, size_t count, uint64_t key) noexcept nogil:
    """Search sorted rows of `key << POINT_BITS | character`; 0 if the key is absent."""
    cdef size_t low = 0, high = count, middle
    while low < high:
        middle = (low + high) // 2
        if rows[middle] >> POINT_BITS < key:
            low = middle + 1
        else:
            high = middle
    return rows[low] & (1 << POINT_BITS) - 1 if low < count and rows[low] >> POINT_BITS == key else 0


cdef uint32_t folded(uint32_t point) noexcept nogil:
    """The character in its usual width and canonical form."""
    if not PROPERTIES[point] & FOLDS:
        return point
    if 0xFF01 <= point <= 0xFF5E:
        return point - 0xFEE0
    return look_up(FOLD_PAIRS, FOLD_PAIRS_SIZE, point)


cdef uint32_t composed(uint32_t base, uint32_t mark) noexcept nogil:
    """The one character that the two make, or 0."""
    # Hangul is composed by arithmetic: 19 initials, 21 vowels, and 27 finals or none.
    if 0x1100 <= base < 0x1113 and 0x1161 <= mark < 0x1176:
        return 0xAC00 + ((base - 0x1100) * 21 + mark - 0x1161) * 28
    if role_of(base) == SYLLABLE_LV and 0x11A8 <= mark < 0x11C3:
        return base + mark - 0x11A7
    return look_up(COMPOSITIONS, COMPOSITIONS_SIZE, <uint64_t>base << POINT_BITS | mark)


WHITE_SPACE_CHARACTERS = WHITE_SPACE_UTF8.decode()
