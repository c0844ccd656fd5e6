cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.trie.trie cimport Trie

cdef enum:
    TEMPLATES = 16
    MARGIN = 3
    SYMBOL_BITS = 18

cdef struct Place:  # what the lexicon says of an atom; lengths are capped
    uint8_t starting    # the longest word that starts with it
    uint8_t ending      # ... that ends with it
    uint8_t continuing  # ... that has it and the next atom
    uint8_t length      # its word on the likeliest path
    uint8_t position    # in that word: S, B, M or E
    uint8_t commonness  # of that word
    uint8_t kind
    uint8_t reach       # the longest word that starts with it, uncapped, if that reaches the cap

cdef struct Stretch:  # each may be read MARGIN items beyond either end
    uint32_t* symbols
    Place* places
    uint8_t* rules


@cython.final
cdef class GapFeatures:
    cdef Trie trie
    cdef int64_t log_total
    cdef bytearray held_aliases
    cdef const uint32_t* aliases

    cdef int survey(self, Block block, size_t start, size_t end, Stretch* stretch) except -1 nogil
    cdef uint32_t symbol(self, Block block, size_t atom) noexcept nogil
    cdef int consult_lexicon(self, Block block, size_t start, size_t size, Place* places) except -1 nogil


cdef inline uint64_t feature(uint64_t template, uint64_t a, uint64_t b, uint64_t c) noexcept nogil:
    """A template's number and up to three characters, so that weights can be written as text."""
    return template << 3 * SYMBOL_BITS | a << 2 * SYMBOL_BITS | b << SYMBOL_BITS | c


cdef inline void features_at(const Stretch* stretch, size_t i, uint64_t* keys) noexcept nogil:
    """For the gap after atom i, which is C0. The order is that of TEMPLATES in model/parts/gap_weights.py."""
    cdef const uint32_t* c = stretch.symbols + i
    cdef const Place* p = stretch.places + i
    cdef uint32_t previous = (c - 1)[0]
    cdef const Place* before = p - 1
    keys[0] = feature(0, c[0], 0, 0)
    keys[1] = feature(1, c[1], 0, 0)
    keys[2] = feature(2, previous, c[0], 0)
    keys[3] = feature(3, c[0], c[1], 0)
    keys[4] = feature(4, c[1], c[2], 0)
    keys[5] = feature(5, (c - 2)[0], previous, 0)
    keys[6] = feature(6, before.kind, p[0].kind, p[1].kind)
    keys[7] = feature(7, stretch.rules[i], stretch.rules[i + 1], 0)
    keys[8] = feature(8, p[0].ending, p[1].starting, p[0].continuing)
    keys[9] = feature(9, before.ending, p[0].starting, before.continuing)
    keys[10] = feature(10, p[0].position, p[0].length, p[0].commonness)
    keys[11] = feature(11, c[0], p[0].position, p[0].length)
    keys[12] = feature(12, c[1], p[1].position, p[1].length)
    keys[13] = feature(13, previous, before.position, before.length)
    keys[14] = feature(14, before.length, p[0].position, p[1].length)
    keys[15] = feature(15, c[0], before.length, p[1].length)
