"""Lays out the hash table of n-gram weights."""

from libc.stdint cimport uint16_t, uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.memory cimport View

cdef enum:
    KEYS_IN_A_GROUP = 3
    MOST_PILOT = 0xFFFF


cdef bint place_group(
    const uint64_t* keys, const uint64_t* weights, const uint32_t* members, size_t count, uint16_t pilot,
    uint64_t* slots, uint8_t* taken, size_t slot_count
) noexcept:
    """Give all the members their slots under this pilot, or none of them."""
    cdef size_t k, placed
    cdef uint64_t hash
    for placed in range(count):
        hash = piloted(ngram_hash(keys[members[placed]]), pilot)
        if taken[slot_index(hash, slot_count)]:
            for k in range(placed):
                taken[slot_index(piloted(ngram_hash(keys[members[k]]), pilot), slot_count)] = False
            return False
        taken[slot_index(hash, slot_count)] = True
    for k in range(count):
        hash = piloted(ngram_hash(keys[members[k]]), pilot)
        slots[slot_index(hash, slot_count)] = weights[members[k]] | <uint64_t>fingerprint_of(hash) << FINGERPRINT_SHIFT
    return True


def lay_out_ngrams(key_array, weight_array):
    """From different keys and their packed weights, 64 bits each, to the bytes of the slots and the pilots."""
    cdef View key_view = View(key_array), weight_view = View(weight_array)
    cdef const uint64_t* keys = <const uint64_t*>key_view.data
    cdef size_t count = key_view.size // 8, k, group, size, pilot, largest = 0
    cdef size_t slot_count = count + count // 16 + 16, group_count = count // KEYS_IN_A_GROUP + 1
    cdef bytearray slots = bytearray(8 * slot_count), pilots = bytearray(2 * group_count), taken = bytearray(slot_count)
    cdef bytearray held_starts = bytearray(4 * (group_count + 1)), held_members = bytearray(4 * count + 4)
    cdef uint32_t* starts = <uint32_t*><char*>held_starts
    cdef uint32_t* members = <uint32_t*><char*>held_members
    for k in range(count):  # a counting sort by group
        group = group_for(ngram_hash(keys[k]), group_count)
        starts[group] += 1
        largest = max(largest, <size_t>starts[group])
    for group in range(group_count):
        starts[group + 1] += starts[group]
    for k in range(count):
        group = group_for(ngram_hash(keys[k]), group_count)
        starts[group] -= 1
        members[starts[group]] = k
    for size in range(largest, 0, -1):  # large groups go first, while most slots are free
        for group in range(group_count):
            if starts[group + 1] - starts[group] != size:
                continue
            pilot = 0
            while not place_group(
                keys, <const uint64_t*>weight_view.data, members + starts[group], size, pilot,
                <uint64_t*><char*>slots, taken, slot_count
            ):
                pilot += 1
                if pilot > MOST_PILOT:
                    raise OverflowError("the n-grams do not fit a hash table")
            (<uint16_t*><char*>pilots)[group] = pilot
    return bytes(slots), bytes(pilots)
