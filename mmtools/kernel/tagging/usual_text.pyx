"""A dictionary has kana and Han in their usual forms, so a block is given those while it is tagged.

The atoms stay the same. Latin letters, digits and ASCII marks keep their width, which dictionaries tell apart.
"""

from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memcmp, memcpy, memset

from mmtools.kernel.core.block cimport LABELS, Block
from mmtools.kernel.core.characters cimport CODE_POINTS, write_point
from mmtools.kernel.core.memory cimport SLACK, Buffer, resized, zeroed

cdef enum:
    FIRST_RADICAL = 0x2E80


cdef bint may_be_unusual(const uint8_t* text, size_t size) noexcept nogil:
    """Has it half-width kana, a combining mark of kana, a radical, a compatibility ideograph or a variation selector?"""
    cdef size_t i
    cdef uint8_t found = 0, lead, second, third
    for i in range(size):
        lead, second, third = text[i], text[i + 1], text[i + 2]
        found |= (lead == 0xEF) & (second != 0xBC) & (second != 0xBF)
        found |= (lead == 0xE3) & (second == 0x82) & (<uint8_t>(third - 0x99) < 2)
        found |= ((lead == 0xE2) & (second >= 0xBA)) | ((lead == 0xF0) & (second == 0xAF)) | (lead == 0xF3)
    return found


cdef int exchange(Block block) except -1 nogil:
    """The block's text and offsets with the other ones. The labels go by bytes, and so move."""
    cdef uint32_t* other = <uint32_t*>block.scratch.other_offsets.data
    cdef Buffer* moved = &block.scratch.moved_labels
    cdef size_t atom, label
    cdef uint32_t* numbers
    block.text, block.scratch.other_text = block.scratch.other_text, block.text
    for atom in range(block.count + 1):
        block.offsets[atom], other[atom] = other[atom], block.offsets[atom]
    for label in range(<size_t>LABELS):
        if block.has_label[label]:
            numbers = <uint32_t*>zeroed(moved, 4 * block.text.size)
            for atom in range(block.count):
                if 4 * other[atom] < block.labels[label].size:
                    numbers[block.offsets[atom]] = (<uint32_t*>block.labels[label].data)[other[atom]]
            block.labels[label], moved[0] = moved[0], block.labels[label]
    return 0


cdef int take_usual_text(Block block) except -1 nogil:
    """Return whether that was needed. If so, take_given_text must follow."""
    if not may_be_unusual(block.text.data, block.text.size):
        return False
    cdef uint8_t* text = <uint8_t*>resized(&block.scratch.other_text, block.text.size + block.count)
    cdef uint32_t* offsets = <uint32_t*>resized(&block.scratch.other_offsets, 4 * (block.count + 1))
    cdef size_t atom, size = 0, given
    for atom in range(block.count):
        offsets[atom], given = size, block.offsets[atom + 1] - block.offsets[atom]
        if FIRST_RADICAL <= block.keys[atom] < CODE_POINTS and given >= 3:
            size += write_point(block.keys[atom], text + size)
        else:
            memcpy(text + size, block.text.data + block.offsets[atom], given)
            size += given
    offsets[block.count] = block.scratch.other_text.size = size
    memset(text + size, 0, SLACK)
    exchange(block)
    return True


cdef int take_given_text(Block block) except -1 nogil:
    return exchange(block)


cdef bint is_respelled(Block block, size_t start, size_t end) noexcept nogil:
    """Between the two calls: do these atoms differ from the given ones?"""
    cdef const uint32_t* given = <const uint32_t*>block.scratch.other_offsets.data
    cdef size_t size = block.offsets[end] - block.offsets[start]
    return size != given[end] - given[start] or memcmp(block.text.data + block.offsets[start], block.scratch.other_text.data + given[start], size)
