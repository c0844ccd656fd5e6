"""What Unicode says about single characters."""

from libc.stdint cimport uint16_t, uint32_t, uint64_t

cdef extern from "unicode_tables.h" nogil:
    enum: PROPERTY_RANGES_SIZE, FOLD_PAIRS_SIZE, COMPOSITIONS_SIZE
    const uint32_t* PROPERTY_RANGES
    const uint64_t* FOLD_PAIRS
    const uint64_t* COMPOSITIONS

cdef enum:
    POINT_BITS = 21

cdef uint16_t property_table[CODE_POINTS]
cdef uint16_t plain_key_table[0x10000]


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


cdef void fill_tables() noexcept:
    cdef size_t row
    cdef uint32_t point
    for row in range(0, PROPERTY_RANGES_SIZE, 3):
        for point in range(PROPERTY_RANGES[row], PROPERTY_RANGES[row + 1]):
            PROPERTIES[point] = PROPERTY_RANGES[row + 2]
    for point in range(0x800, 0x10000):
        if role_of(point) in (ANY, PICTOGRAPH) and kind_of(point) not in (WHITE, LATIN, DIGIT, OTHER_LETTER):
            PLAIN_KEYS[point] = folded(point)


PROPERTIES = property_table
PLAIN_KEYS = plain_key_table
fill_tables()


cdef str white_space():
    cdef uint32_t point
    return "".join([chr(point) for point in range(0x3001) if kind_of(point) == WHITE])  # U+3000 is the last


WHITE_SPACE_CHARACTERS = white_space()
