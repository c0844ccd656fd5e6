# Text is a row of places, one for each atom. A place has a symbol in its low half and the symbol's kind above it.
# An n-gram has a weight for each of GAPS gaps, from the one before the place that precedes it:
#
#       x   a   b   c   d          the n-gram ab, or abc, or abcd
#     0   1   2   3   4   5        its gaps
#
# A weight is a signed byte, and above 0 it speaks for a cut. A slot has the six weights in its low
# bytes, and above them a fingerprint of its n-gram. A bucket is two slots, so one look-up is one cache miss.
# White space is an edge. No n-gram has one inside it, and no weight reaches across one.

from libc.stdint cimport uint16_t, uint32_t, uint64_t

from mmtools.kernel.core.characters cimport WHITE, kind_of
from mmtools.kernel.methods.ngram.alphabet cimport EDGE_SYMBOL

cdef enum:
    GAPS = 6
    LONGEST_NGRAM = 4
    NGRAM_SYMBOL_BITS = 16
    FINGERPRINT_SHIFT = 48
    KIND_BITS = 4
    FIRST_KINDS_SLOT = 0x10000  # the direct slots are one for each symbol, and then one for each four kinds
    DIRECT_SLOTS = 0x20000
    SLOTS_IN_A_BUCKET = 2

cdef struct NgramTable:
    const uint64_t* direct
    const uint64_t* slots
    uint32_t bucket_count
    uint16_t step  # of its weights, in sixteenths

cdef struct NgramHash:
    uint32_t for_bucket
    uint32_t for_fingerprint


cdef inline uint32_t place_of(uint16_t symbol) noexcept nogil:
    cdef uint32_t kind = <uint32_t>WHITE if symbol == EDGE_SYMBOL else <uint32_t>kind_of(symbol)
    return symbol | kind << NGRAM_SYMBOL_BITS


cdef inline bint is_edge(uint32_t place) noexcept nogil:
    return <uint16_t>place == EDGE_SYMBOL


cdef inline size_t kinds_at(const uint32_t* places) noexcept nogil:
    """The kinds of four places, as one number. Those after an edge that is not the first place are 0."""
    cdef size_t k, kinds = 0
    for k in range(LONGEST_NGRAM):
        kinds |= places[k] >> NGRAM_SYMBOL_BITS << KIND_BITS * k
        if k and is_edge(places[k]):
            break
    return kinds


cdef inline NgramHash bigram_hash(uint16_t first, uint16_t second) noexcept nogil:
    cdef uint32_t pair = first | <uint32_t>second << NGRAM_SYMBOL_BITS
    return NgramHash(pair * 0x9E3779B1U, pair * 0xC2B2AE35U)


cdef inline NgramHash extended(NgramHash hash, uint16_t symbol) noexcept nogil:
    cdef uint32_t mixed = hash.for_bucket ^ hash.for_bucket >> 15
    return NgramHash((mixed + symbol) * 0x85EBCA6BU, (hash.for_fingerprint + symbol) * 0x27D4EB2FU)


cdef inline size_t first_slot(NgramHash hash, uint64_t bucket_count) noexcept nogil:
    """A multiplication scales the hash to any range, where a division would be slow."""
    return SLOTS_IN_A_BUCKET * (hash.for_bucket * bucket_count >> 32)


cdef inline uint16_t fingerprint_of(NgramHash hash) noexcept nogil:
    return hash.for_fingerprint >> 16
