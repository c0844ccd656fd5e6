# Bitmaps, with the first bit in the lowest place. Going over the few that are set spares a branch at all the others.

from libc.stdint cimport uint32_t, uint64_t, uint8_t
from libc.string cimport memcpy

cdef extern from * nogil:
    int __builtin_ctzll(uint64_t)


cdef inline size_t bitmap_bytes(size_t bits) noexcept nogil:
    return 8 * (bits // 64 + 1)


cdef inline void clear_bit(uint64_t* bitmap, size_t place) noexcept nogil:
    bitmap[place // 64] &= ~(1ULL << place % 64)


cdef inline size_t take_lowest(uint64_t* bits) noexcept nogil:
    """Clear the lowest bit, and return its place. A loop that copies what it keeps goes by this: were the address of
    its store to come from a load, all later loads would wait for that."""
    cdef size_t place = __builtin_ctzll(bits[0])
    bits[0] &= bits[0] - 1
    return place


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


cdef inline size_t list_bits(uint64_t bits, size_t first, uint32_t* places) noexcept nogil:
    """List the places of the bits, counted from `first`, and return how many they are. It writes four at a time,
    and so up to four too many, since the end of a loop over them would be mispredicted."""
    cdef size_t count = 0, k
    while True:
        for k in range(4):
            places[k] = first + __builtin_ctzll(bits | 1ULL << 63)
            count += bits != 0
            bits &= bits - 1
        if not bits:
            return count
        places += 4


cdef inline uint64_t bits_from_bytes(const uint8_t* flags, size_t bit) noexcept nogil:
    """This bit of each of 64 bytes. A multiplication gathers eight of them in its highest byte."""
    cdef uint64_t eight, bits = 0
    cdef size_t k
    for k in range(8):
        memcpy(&eight, flags + 8 * k, 8)
        bits |= (eight >> bit & 0x0101010101010101ULL) * 0x0102040810204080ULL >> 56 << 8 * k
    return bits
