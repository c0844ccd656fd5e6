# A key is up to four symbols, the first in its low bits. An n-gram has a weight for each of GAPS gaps,
# from the one before the symbol that precedes it. A weight is a signed byte, and above 0 it speaks for a cut.
# A slot has the weights in its low bytes, and above them a fingerprint of its key.

from libc.stdint cimport uint16_t, uint64_t

from mmtools.kernel.core.characters cimport kind_of

cdef enum:
    GAPS = 6
    LONGEST_NGRAM = 4
    NGRAM_SYMBOL_BITS = 16
    FINGERPRINT_SHIFT = 48
    KIND_BITS = 4
    KIND_TRIPLES = 1 << 3 * KIND_BITS
    DIRECT_SLOTS = 0x10000 + KIND_TRIPLES  # a slot for each symbol, and then for each three kinds

cdef struct NgramTable:  # a perfect hash: each group of keys has a pilot that gives its keys slots of their own
    const uint64_t* direct
    const uint64_t* slots
    const uint16_t* pilots
    uint64_t slot_count
    uint64_t group_count


cdef inline uint64_t ngram_hash(uint64_t key) noexcept nogil:
    key *= 0x9E3779B97F4A7C15ULL
    return key ^ key >> 32


cdef inline size_t group_for(uint64_t hash, uint64_t group_count) noexcept nogil:
    """A multiplication scales the high half to any range, where a division would be slow."""
    return (hash >> 32) * group_count >> 32


cdef inline uint64_t piloted(uint64_t hash, uint16_t pilot) noexcept nogil:
    return (hash ^ pilot) * 0xD6E8FEB86659FD93ULL


cdef inline size_t slot_index(uint64_t piloted_hash, uint64_t slot_count) noexcept nogil:
    return (piloted_hash >> 32) * slot_count >> 32


cdef inline uint16_t fingerprint_of(uint64_t piloted_hash) noexcept nogil:
    return <uint16_t>(piloted_hash >> 16)


cdef inline size_t kind_triple(const uint16_t* symbols) noexcept nogil:
    cdef size_t first = kind_of(symbols[0]), second = kind_of(symbols[1]), third = kind_of(symbols[2])
    return first | second << KIND_BITS | third << 2 * KIND_BITS
