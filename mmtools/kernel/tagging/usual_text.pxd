from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Span

cdef struct GivenText:
    const uint8_t* text
    const uint32_t* offsets

cdef bint may_be_unusual(Span word) noexcept nogil
cdef int take_usual_text(Block block) except -1 nogil
cdef int take_given_text(Block block) except -1 nogil
cdef bint is_respelled(Block block, Word word) noexcept nogil


cdef inline GivenText given_text(Block block) noexcept nogil:
    if block.has_usual_text:
        return GivenText(block.scratch.other_text.data, block.other_offsets)
    return GivenText(block.text.data, block.offsets)


cdef inline Span given_surface(GivenText given, Word word) noexcept nogil:
    return Span(given.text + given.offsets[word.start], given.offsets[word.end] - given.offsets[word.start])
