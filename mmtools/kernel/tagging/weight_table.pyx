"""Lays out the hash table of tag weights."""

from libc.stdint cimport uint16_t, uint32_t, uint64_t

cdef enum:
    KEYS_IN_A_GROUP = 4  # at most, on average


def lay_out_weights(dict weights not None):
    """From keys and their packed weights to the bytes of the slots and the pilots."""
    cdef uint32_t key, pilot, units = len(weights) * 17 // 16 // UNIT_SLOTS + 1
    cdef size_t group_bits = max((len(weights) // KEYS_IN_A_GROUP).bit_length(), 1)
    cdef bytearray slots = bytearray(8 * UNIT_SLOTS * units), pilots = bytearray(2 << group_bits)
    cdef dict groups = {}
    cdef set taken = set(), places
    if units > MOST_UNITS:
        raise OverflowError("the tag weights do not fit a hash table")
    for key in weights:
        groups.setdefault(key >> 32 - group_bits, []).append(key)
    for group in sorted(groups.values(), key=len, reverse=True):  # large ones go first, while most slots are free
        for pilot in range(1 << 16):
            places = {slot_of_key(key, pilot, units) for key in group}
            if len(places) == len(group) and taken.isdisjoint(places):
                break
        else:
            raise OverflowError("the tag weights do not fit a hash table")
        taken |= places
        for key in group:
            (<uint16_t*><char*>pilots)[key >> 32 - group_bits] = pilot
            (<uint64_t*><char*>slots)[slot_of_key(key, pilot, units)] = <uint64_t>key << 48 | <uint64_t>weights[key]
    return bytes(slots), bytes(pilots)
