"""A dictionary has kana and Han in their usual forms, so a block that has others is given those while it is tagged.

The atoms stay the same. Latin letters, digits and ASCII marks keep their width, which dictionaries tell apart.
"""

from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memcpy, memset

from mmtools.kernel.core.block cimport Block, Word, surface
from mmtools.kernel.core.characters cimport CODE_POINTS, write_point
from mmtools.kernel.core.memory cimport SLACK, Span, are_equal, resized

cdef enum:
    FIRST_RADICAL = 0x2E80
    ATOMS_AT_ONCE = 64


cdef bint may_be_unusual(Span word) noexcept nogil:
    """Has it half-width kana, a combining mark of kana, a radical, a compatibility ideograph or a variation selector?"""
    cdef size_t i
    cdef uint8_t found = 0, lead, second, third
    for i in range(word.size):
        lead, second, third = word.data[i], word.data[i + 1], word.data[i + 2]
        found |= (lead == 0xEF) & ((second < 0xBC) | (second == 0xBE) | ((second == 0xBD) & (third > 0xA0)) | ((second == 0xBF) & (third < 0xB0)))
        found |= (lead == 0xE3) & (second == 0x82) & (<uint8_t>(third - 0x99) < 2)
        found |= ((lead == 0xE2) & (second >= 0xBA)) | ((lead == 0xF0) & (second == 0xAF)) | (lead == 0xF3)
    return found


cdef void exchange(Block block) noexcept nogil:
    """The block's text and offsets with the other ones."""
    block.text, block.scratch.other_text = block.scratch.other_text, block.text
    block.offsets, block.other_offsets = block.other_offsets, block.offsets
    block.has_usual_text = not block.has_usual_text


cdef int take_usual_text(Block block) except -1 nogil:
    """take_given_text must follow."""
    if block.has_usual_text:
        return 0
    cdef uint8_t* text = <uint8_t*>resized(&block.scratch.other_text, block.text.size + block.count)
    cdef uint32_t* offsets = <uint32_t*>resized(&block.scratch.other_offsets, 4 * (block.count + 1))
    cdef const uint8_t* given = block.text.data
    cdef const uint32_t* starts = block.offsets
    cdef size_t atom, end, first = 0, size = 0, copied = 0
    cdef uint32_t shift
    while first < block.count:
        end, shift = min(first + ATOMS_AT_ONCE, block.count), size - copied
        for atom in range(first, end):
            offsets[atom] = starts[atom] + shift
        for atom in range(first, end if may_be_unusual(surface(block, Word(first, end))) else 0):
            offsets[atom] = size + starts[atom] - copied
            if FIRST_RADICAL <= block.keys[atom] < CODE_POINTS and may_be_unusual(surface(block, Word(atom, atom + 1))):
                memcpy(text + size, given + copied, starts[atom] - copied)
                size, copied = offsets[atom] + write_point(block.keys[atom], text + offsets[atom]), starts[atom + 1]
        first = end
    memcpy(text + size, given + copied, starts[block.count] - copied)
    size += starts[block.count] - copied
    offsets[block.count] = block.scratch.other_text.size = size
    memset(text + size, 0, SLACK)
    block.other_offsets = offsets
    exchange(block)
    return 0


cdef int take_given_text(Block block) except -1 nogil:
    if block.has_usual_text:
        exchange(block)
    return 0


cdef bint is_respelled(Block block, Word word) noexcept nogil:
    """Between the two calls: does it differ from the given word?"""
    return block.has_usual_text and not are_equal(surface(block, word), given_surface(given_text(block), word))
