from libc.stdint cimport uint16_t, uint32_t

from mmtools.kernel.core.block cimport Block, count_graphemes, first_point
from mmtools.kernel.core.characters cimport DIGIT, HAN, LATIN, OTHER_LETTER, REPLACEMENT, kind_of

# Symbols that stand for more than one character. A lone Latin letter is its capital, and a run of
# digits is its length, from 1 to 5.
cdef enum:
    LETTERS_SYMBOL = 0x61     # a: any longer run of letters
    EDGE_SYMBOL = 0x2423      # ␣: white space, or an end of the line
    RARE_HAN_SYMBOL = 0x3400  # any Han character beyond the BMP


cdef inline uint16_t symbol_of(Block block, size_t atom, const uint16_t* symbol_table) noexcept nogil:
    cdef uint32_t key = block.keys[atom], point
    if key < 0x10000:
        return symbol_table[key]
    point = first_point(block, atom)
    if kind_of(point) == DIGIT:
        return 0x30 + min(count_graphemes(block, atom, atom + 1), <size_t>5)
    if kind_of(point) in (LATIN, OTHER_LETTER):
        return LETTERS_SYMBOL
    if point < 0x10000:
        return symbol_table[point]
    return RARE_HAN_SYMBOL if kind_of(point) == HAN else <uint16_t>REPLACEMENT
