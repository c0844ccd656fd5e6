# A short word as two numbers, so that a cache can compare it with no loop.

from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from mmtools.kernel.core.memory cimport Span

cdef enum:
    LONGEST_KEY = 15  # bytes

cdef struct Key:  # a word's bytes, and in the last one their number, which is the same for all longer words
    uint64_t low
    uint64_t high


cdef inline Key key_for(Span word) noexcept nogil:
    cdef Key key
    cdef size_t size = min(word.size, <size_t>LONGEST_KEY + 1)
    memcpy(&key, word.data, sizeof(key))
    key.low &= ~0ULL >> 64 - 8 * min(size, <size_t>8)
    key.high = key.high & (1ULL << 8 * (max(size, <size_t>8) & 7)) - 1 | <uint64_t>size << 56
    return key
