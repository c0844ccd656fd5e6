"""Lays out the hash table of n-gram weights."""

from libc.stdint cimport uint16_t, uint64_t

from mmtools.kernel.core.memory cimport View


cdef NgramHash hash_of(uint64_t key) noexcept:
    cdef NgramHash hash = bigram_hash(<uint16_t>key, <uint16_t>(key >> NGRAM_SYMBOL_BITS))
    key >>= 2 * NGRAM_SYMBOL_BITS
    while key:
        hash, key = extended(hash, <uint16_t>key), key >> NGRAM_SYMBOL_BITS
    return hash


def fill_buckets(key_array, weight_array, size_t bucket_count):
    """Keys have two to four symbols, the first in their low bits, and their packed weights are not all 0.

    Return the bytes of the slots, and a byte for each key that is 1 if earlier keys left it no room.
    """
    cdef View key_view = View(key_array), weight_view = View(weight_array)
    cdef const uint64_t* keys = <const uint64_t*>key_view.data
    cdef const uint64_t* weights = <const uint64_t*>weight_view.data
    cdef size_t k, count = key_view.size // 8
    cdef bytearray slots = bytearray(8 * SLOTS_IN_A_BUCKET * bucket_count), overflows = bytearray(count)
    cdef uint64_t* bucket
    cdef uint64_t fingerprint
    for k in range(count):
        bucket = <uint64_t*><char*>slots + first_slot(hash_of(keys[k]), bucket_count)
        fingerprint = fingerprint_of(hash_of(keys[k]))
        if bucket[1] or (bucket[0] and bucket[0] >> FINGERPRINT_SHIFT == fingerprint):
            overflows[k] = True
        else:
            bucket[bucket[0] != 0] = weights[k] | fingerprint << FINGERPRINT_SHIFT
    return bytes(slots), bytes(overflows)
