# Bitmaps, with the first bit in the lowest place. Going over the few that are set spares a branch at all the others.

from libc.stdint cimport uint64_t

cdef extern from * nogil:
    int __builtin_ctzll(uint64_t)
    int __builtin_popcountll(uint64_t)


cdef inline size_t bitmap_bytes(size_t bits) noexcept nogil:
    return 8 * (bits // 64 + 1)


cdef inline size_t take_lowest(uint64_t* bits) noexcept nogil:
    """Clear the lowest bit, and return its place."""
    cdef size_t place = __builtin_ctzll(bits[0])
    bits[0] &= bits[0] - 1
    return place


cdef inline void clear_bit(uint64_t* bitmap, size_t place) noexcept nogil:
    bitmap[place // 64] &= ~(1ULL << place % 64)


cdef inline size_t next_bit(const uint64_t* bitmap, size_t place, size_t end) noexcept nogil:
    """The first that is set from `place` on, or else `end`."""
    cdef size_t word = place // 64
    cdef uint64_t bits = bitmap[word] & ~0ULL << place % 64
    while not bits:
        word += 1
        if 64 * word >= end:
            return end
        bits = bitmap[word]
    return min(64 * word + __builtin_ctzll(bits), end)
