"""The table of n-gram weights in version 1, which models up to format 3 hold.

It has only fingerprints of its keys, so it cannot be laid out anew, and its words must not change. Its weights
are sixteenths, and each stretch has an edge of its own at either end.
"""

from libc.stdint cimport int16_t, int8_t, uint16_t, uint32_t, uint64_t, uint8_t
from libc.string cimport memcpy, memset

from mmtools.kernel.core.characters cimport kind_of
from mmtools.kernel.core.memory cimport View, __builtin_prefetch
from mmtools.kernel.methods.ngram.table cimport FINGERPRINT_SHIFT, GAPS, KIND_BITS, NGRAM_SYMBOL_BITS, is_edge

cdef enum:
    KEYS_IN_A_GROUP = 3
    MOST_PILOT = 0xFFFF
    BEYOND_SYMBOL = 0xFFFF  # past a stretch's last edge
    PLACES = 64             # that are looked up together
    HASHED = 3              # the n-grams of several symbols at each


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


cdef inline uint16_t piloted_fingerprint(uint64_t piloted_hash) noexcept nogil:
    return <uint16_t>(piloted_hash >> 16)


cdef inline size_t kind_triple(const uint16_t* symbols) noexcept nogil:
    cdef size_t first = kind_of(symbols[0]), second = kind_of(symbols[1]), third = kind_of(symbols[2])
    return first | second << KIND_BITS | third << 2 * KIND_BITS


cdef inline void add_weights(uint64_t weights, int16_t* sums) noexcept nogil:
    cdef size_t gap
    for gap in range(GAPS):
        sums[gap] += <int8_t>(weights >> 8 * gap)


cdef void weigh_symbols(const PilotedTable* table, const uint16_t* symbols, size_t count, int16_t* sums) noexcept nogil:
    """In three passes, so that each finds in the cache what the one before asked for."""
    cdef uint64_t hashes[PLACES * HASHED]
    cdef uint64_t four, slot
    cdef size_t i, k
    for i in range(count):
        memcpy(&four, symbols + i, 8)
        for k in range(HASHED):
            hashes[i * HASHED + k] = ngram_hash(four & ~0ULL >> NGRAM_SYMBOL_BITS * k)
            __builtin_prefetch(table.pilots + group_for(hashes[i * HASHED + k], table.group_count))
    for k in range(count * HASHED):
        hashes[k] = piloted(hashes[k], table.pilots[group_for(hashes[k], table.group_count)])
        __builtin_prefetch(table.slots + slot_index(hashes[k], table.slot_count))
    for i in range(count):
        add_weights(table.direct[symbols[i]], sums + i)
        add_weights(table.direct[0x10000 + kind_triple(symbols + i)], sums + i)
        for k in range(i * HASHED, (i + 1) * HASHED):
            slot = table.slots[slot_index(hashes[k], table.slot_count)]
            add_weights(slot & -<uint64_t>(slot >> FINGERPRINT_SHIFT == piloted_fingerprint(hashes[k])), sums + i)


cdef void weigh_stretch(const PilotedTable* table, const uint32_t* places, size_t size, int16_t* sums) noexcept nogil:
    """The places start and end with an edge."""
    cdef uint16_t symbols[PLACES + HASHED]
    cdef int16_t own_sums[PLACES + GAPS]
    cdef size_t k, count, first = 0
    while first < size:
        count = min(size - first, <size_t>PLACES)
        for k in range(count + HASHED):
            symbols[k] = <uint16_t>places[first + k] if first + k < size else <uint16_t>BEYOND_SYMBOL
        memset(own_sums, 0, sizeof(own_sums))
        weigh_symbols(table, symbols, count, own_sums)
        for k in range(count + GAPS):
            if 3 <= first + k < size:
                sums[first + k] += own_sums[k]
        first += count


cdef void weigh_piloted(const PilotedTable* table, const uint32_t* places, size_t count, int16_t* sums) noexcept nogil:
    cdef size_t place, edge = 0
    for place in range(1, count):
        if is_edge(places[place]):
            if place > edge + 2:
                weigh_stretch(table, places + edge, place + 1 - edge, sums + edge)
            edge = place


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
        slots[slot_index(hash, slot_count)] = weights[members[k]] | <uint64_t>piloted_fingerprint(hash) << FINGERPRINT_SHIFT
    return True


def lay_out_with_pilots(key_array, weight_array):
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
