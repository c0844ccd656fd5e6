"""Joins the single kana that an unknown word in katakana falls into."""

from libc.stdint cimport uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.bitmap cimport take_lowest
from mmtools.kernel.core.block cimport CUT, FROM_USER, Block, atom_kind, starts_word
from mmtools.kernel.core.characters cimport KATAKANA, cannot_start_word
from mmtools.kernel.core.vector cimport has_vectors

cdef extern from "stages/vector_merging.h" nogil:
    uint64_t cuts_in_katakana(const uint32_t* keys, const uint8_t* cuts)


cdef inline uint64_t cuts_in_katakana_portably(const uint32_t* keys, const uint8_t* cuts, size_t count) noexcept nogil:
    cdef size_t k
    cdef uint64_t bits = 0
    for k in range(count):
        bits |= <uint64_t>(cuts[k + 1] & (keys[k] - 0x30A1U < 0x5C) & (keys[k + 1] - 0x30A1U < 0x5C)) << k
    return bits


cdef inline bint is_beside_entry(Block block, size_t atom) noexcept nogil:
    cdef size_t start = atom - 1
    while atom - start < 256 and not starts_word(block, start):
        start -= 1
    return (block.cuts[atom] | block.cuts[start]) & FROM_USER


cdef void join_fragments(Block block) noexcept nogil:
    """A cut goes if a kana stands alone on either side of it, or if no word can start with the kana after it."""
    cdef size_t first = 0, atom, count, joined = 0
    cdef uint64_t found
    while first < block.count:
        count = min(block.count - first, <size_t>64)
        if has_vectors:
            found = cuts_in_katakana(block.keys + first, block.cuts + first) & ~0ULL >> 64 - count
        else:
            found = cuts_in_katakana_portably(block.keys + first, block.cuts + first, count)
        while found:
            atom = first + 1 + take_lowest(&found)
            if atom_kind(block, atom) != KATAKANA or atom_kind(block, atom - 1) != KATAKANA:
                continue
            if cannot_start_word(block.keys[atom]) or joined == atom - 1 or starts_word(block, atom - 1) or starts_word(block, atom + 1):
                if not is_beside_entry(block, atom):
                    block.cuts[atom], joined = 0, atom
        first += 64
