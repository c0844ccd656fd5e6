"""The symbols that n-grams are made of: one for each atom."""

from libc.stdint cimport uint16_t, uint32_t

from mmtools.kernel.core.atoms cimport KEEP_RUNS, decode
from mmtools.kernel.core.block cimport NEWLINE, Block
from mmtools.kernel.core.characters cimport CONTROL, DIGIT, LATIN, OTHER_LETTER, REPLACEMENT, WHITE, kind_of, role_of
from mmtools.kernel.core.memory cimport View, append

EDGE = chr(EDGE_SYMBOL)


def symbol_table(dict aliases):
    """The 16-bit symbol of each key in the BMP."""
    cdef bytearray held = bytearray(2 * 0x10000)
    cdef uint16_t* symbols = <uint16_t*><char*>held
    cdef uint32_t point
    for point in range(0x10000):
        symbols[point] = point
        if kind_of(point) == WHITE:
            symbols[point] = EDGE_SYMBOL
        elif kind_of(point) == DIGIT:
            symbols[point] = b"1"
        elif kind_of(point) in (LATIN, OTHER_LETTER):
            symbols[point] = point & ~0x20 if point < 0x80 else <uint32_t>LETTERS_SYMBOL
        elif role_of(point) == CONTROL or 0xD800 <= point < 0xE000 or point in (EDGE_SYMBOL, 0xFFFF):
            symbols[point] = REPLACEMENT
    for alias, target in aliases.items():
        if alias < 0x10000 and target < 0x10000:
            symbols[<size_t>alias] = symbols[<size_t>target]
    return bytes(held)


def as_symbols(lines, table):
    """The symbols of each line that has no white space, as a str with the same LFs."""
    cdef Block block = Block()
    cdef View view = View(lines), table_view = View(table)
    cdef size_t atom
    append(&block.text, view.data, view.size)
    decode(block, KEEP_RUNS)
    for atom in range(block.count):
        block.codes[atom] = NEWLINE if block.keys[atom] == NEWLINE else symbol_of(block, atom, <const uint16_t*>table_view.data)
    return (<char*>block.codes)[:4 * block.count].decode("utf-32-le")


def kinds_of(symbols):
    """A byte for each 16-bit symbol."""
    cdef View view = View(symbols)
    cdef bytearray kinds = bytearray(view.size // 2)
    cdef size_t k
    for k in range(view.size // 2):
        kinds[k] = <unsigned char>kind_of((<const uint16_t*>view.data)[k])
    return bytes(kinds)
