from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Span

cdef enum:
    LOWER = 1
    NFKC = 2

cdef bint may_change(Span text) noexcept nogil
cdef int normalize(Block block, Span* text, int steps) except -1 nogil


cdef inline bint is_stable(uint32_t point) noexcept nogil:
    """Kana, common Han, their punctuation, and ASCII that is no capital are their own normal forms."""
    return (
        (0x4E00 <= point <= 0x9FFF) | (0x3041 <= point <= 0x3096) | (0x30A1 <= point <= 0x30FC)
        | (0x3001 <= point <= 0x3020) | ((point < 0x80) & (point - 65U >= 26))
    )
