"""Whole-buffer checks, written without branches so that the compiler vectorises them."""

from libc.stdint cimport uint64_t, uint8_t
from libc.string cimport memcpy, memset

from mmtools.kernel.core.memory cimport View
from mmtools.kernel.core.vector cimport has_vectors, skip_common_utf8, start_vectors

start_vectors()


cdef inline uint8_t utf8_faults(const uint8_t* text, size_t start, size_t end) noexcept nogil:
    """Judge each byte by the three before it."""
    cdef size_t i
    cdef uint8_t faults = 0, byte, before, expected
    for i in range(start, end):
        byte, before = text[i], text[i - 1]
        expected = (before >= 0xC0) | (text[i - 2] >= 0xE0) | (text[i - 3] >= 0xF0)
        faults |= expected ^ (byte & 0xC0 == 0x80)
        faults |= (byte & 0xFE == 0xC0) | (byte > 0xF4)
        faults |= (before == 0xE0) & (byte < 0xA0) | (before == 0xED) & (byte >= 0xA0)
        faults |= (before == 0xF0) & (byte < 0x90) | (before == 0xF4) & (byte >= 0x90)
    return faults


def is_utf8(data):
    """Strictly, as Python judges it: surrogates are invalid."""
    cdef View view = View(data)
    cdef size_t edge = min(view.size, <size_t>3), start = 3
    cdef uint8_t padded[8]
    cdef uint8_t faults = 0
    if not edge:
        return True
    with nogil:
        while start < view.size and not faults:
            if has_vectors:
                start = skip_common_utf8(view.data, start, view.size)
            faults = utf8_faults(view.data, start, min(start + 256, view.size))
            start += 256
        memset(padded, 0, 8)
        memcpy(padded + 3, view.data, edge)
        faults |= utf8_faults(padded, 3, 3 + edge)
        memcpy(padded + 3, view.data + view.size - edge, edge)
        faults |= utf8_faults(padded, 3 + edge, 4 + edge)
    return not faults


def has_byte_order_mark(data):
    """Or one of the few characters that start with the same two bytes."""
    cdef View view = View(data)
    cdef const uint8_t* text = view.data
    cdef size_t i, size = view.size
    cdef uint8_t found = 0
    with nogil:
        for i in range(1, size):
            found |= (text[i - 1] == 0xEF) & (text[i] == 0xBB)
    return found != 0


def count_lines(data):
    """The number of LFs."""
    cdef View view = View(data)
    cdef const uint8_t* text = view.data
    cdef size_t start = 0, i, total = 0
    cdef uint8_t count
    with nogil:
        while start < view.size:
            count = 0  # a count that fits a byte keeps the vectors full
            for i in range(start, min(start + 240, view.size)):
                count += text[i] == 10
            total += count
            start += 240
    return total


def checksum(data):
    """Four interleaved chains over 8-byte words: any change to one word changes the sum."""
    cdef View view = View(data)
    cdef uint64_t chains[4]
    cdef uint64_t words[4]
    cdef uint64_t total = view.size, prime = 0x9E3779B97F4A7C15ULL
    cdef size_t start = 0, lane
    with nogil:
        memset(chains, 0, 32)
        while start < view.size:
            if start + 32 <= view.size:
                memcpy(words, view.data + start, 32)
            else:
                memset(words, 0, 32)
                memcpy(words, view.data + start, view.size - start)
            for lane in range(4):
                chains[lane] = ((chains[lane] << 23 | chains[lane] >> 41) ^ words[lane]) * prime
            start += 32
        for lane in range(4):
            total = ((total << 23 | total >> 41) ^ chains[lane]) * prime
    return total
