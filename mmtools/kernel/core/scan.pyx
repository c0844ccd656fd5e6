"""Whole-buffer checks, written without branches so that the compiler vectorises them."""

from libc.stdint cimport uint64_t, uint8_t
from libc.string cimport memcpy, memset

from mmtools.kernel.core.memory cimport View
from mmtools.kernel.core.vector cimport has_vectors

cdef extern from "core/vector_checking.h" nogil:
    size_t skip_common_utf8(const uint8_t* text, size_t start, size_t end, size_t* lines)

cdef enum:
    STRIDE = 224  # a count that fits a byte keeps the vectors full

cdef struct Survey:
    uint8_t faults
    uint8_t marks
    size_t lines


cdef inline void judge(const uint8_t* text, size_t start, size_t end, Survey* survey) noexcept nogil:
    """Judge each byte by the three before it."""
    cdef size_t i
    cdef uint8_t faults = 0, marks = 0, lines = 0, byte, before, expected
    for i in range(start, end):
        byte, before = text[i], text[i - 1]
        expected = (before >= 0xC0) | (text[i - 2] >= 0xE0) | (text[i - 3] >= 0xF0)
        faults |= expected ^ (byte & 0xC0 == 0x80)
        faults |= (byte & 0xFE == 0xC0) | (byte > 0xF4)
        faults |= (before == 0xE0) & (byte < 0xA0) | (before == 0xED) & (byte >= 0xA0)
        faults |= (before == 0xF0) & (byte < 0x90) | (before == 0xF4) & (byte >= 0x90)
        marks |= (before == 0xEF) & (byte == 0xBB)
        lines += byte == 10
    survey[0] = Survey(survey.faults | faults, survey.marks | marks, survey.lines + lines)


def survey(data):
    """Whether it is UTF-8, as Python judges that; whether it may have a byte-order mark; and its number of LFs."""
    cdef View view = View(data)
    cdef size_t edge = min(view.size, <size_t>3), start = 3
    cdef uint8_t padded[8]
    cdef Survey found = Survey(0, 0, 0)
    if not edge:
        return True, False, 0
    with nogil:
        while start < view.size:
            if has_vectors:
                start = skip_common_utf8(view.data, start, view.size, &found.lines)
            judge(view.data, start, min(start + STRIDE, view.size), &found)
            start += STRIDE
        memset(padded, 0, 8)
        memcpy(padded + 3, view.data, edge)
        judge(padded, 3, 3 + edge, &found)
        memcpy(padded + 3, view.data + view.size - edge, edge)
        judge(padded, 3 + edge, 4 + edge, &found)
    return not found.faults, found.marks != 0, found.lines


def is_utf8(data):
    """Strictly: surrogates are invalid."""
    return survey(data)[0]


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
