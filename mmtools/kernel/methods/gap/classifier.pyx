"""Tags each gap split or adjoin, with a maximum-entropy model and 2-gram Markov tags.

A tag tells of an atom's two gaps: split-split, split-adjoin, adjoin-split or adjoin-adjoin. Every
path has one tag at each atom, so the model's normalising terms cannot change the best, and sums
of weights are enough.
"""

from libc.stdint cimport int16_t, int64_t, uint16_t, uint64_t, uint8_t

from mmtools.kernel.core.block cimport CUT, Block
from mmtools.kernel.core.memory cimport View, __builtin_prefetch
from mmtools.kernel.methods.gap.features cimport TEMPLATES, GapFeatures, Stretch, features_at
from mmtools.kernel.methods.method cimport Method

cdef enum:
    BATCH = 8  # atoms whose weights are fetched from memory together

cdef struct WeightSlot:
    uint64_t key
    uint64_t weights  # four of 16 bits, so that one addition sums them all


cdef inline uint64_t hashed(uint64_t key) noexcept nogil:
    return (key ^ key >> 29) * 0x9E3779B97F4A7C15ULL


cdef inline size_t slot_of(uint64_t key, const uint16_t* shifts, size_t slot_count) noexcept nogil:
    """A perfect hash: each group of keys has a shift that gives its keys slots of their own."""
    cdef uint64_t hash = hashed(key)
    return ((hash >> 18) + shifts[(hash >> 42) & (slot_count // 4 - 1)]) & (slot_count - 1)


def hash_parts(uint64_t key):
    """What slot_of makes of a key, for whoever lays out the table: its slot and its group, unmasked."""
    cdef uint64_t hash = hashed(key)
    return hash >> 18, hash >> 42


cdef inline int64_t next_weight(uint64_t* weights) noexcept nogil:
    cdef int16_t lowest = <int16_t>weights[0]
    weights[0] = (weights[0] - lowest) >> 16
    return lowest


cdef class Gap(Method):
    """`slots` and `shifts` are the hash table of weights."""

    cdef GapFeatures features
    cdef View slot_view, shift_view
    cdef size_t slot_count

    def __init__(self, GapFeatures features not None, slots, shifts):
        self.trie, self.features = features.trie, features
        self.slot_view, self.shift_view = View(slots), View(shifts)
        self.slot_count = self.slot_view.size // sizeof(WeightSlot)
        if self.slot_count < 4 or self.slot_count & (self.slot_count - 1) or self.shift_view.size != self.slot_count // 2:
            raise ValueError("the gap weights' parts differ in size")

    cdef void weigh(self, const Stretch* stretch, size_t first, size_t count, uint64_t* sums) noexcept nogil:
        cdef const WeightSlot* slots = <const WeightSlot*>self.slot_view.data
        cdef const uint16_t* shifts = <const uint16_t*>self.shift_view.data
        cdef uint64_t keys[BATCH * TEMPLATES]
        cdef const WeightSlot* found[BATCH * TEMPLATES]
        cdef size_t i, k, slot_count = self.slot_count
        cdef uint64_t total
        for i in range(count):
            features_at(stretch, first + i, keys + i * TEMPLATES)
        for k in range(count * TEMPLATES):
            found[k] = slots + slot_of(keys[k], shifts, slot_count)
            __builtin_prefetch(found[k])
        for i in range(count):
            total = 0
            for k in range(i * TEMPLATES, (i + 1) * TEMPLATES):
                total += found[k].weights & -<uint64_t>(found[k].key == keys[k])
            sums[i] = total

    cdef int cut_stretch(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef uint8_t* came_from_split = block.marks + start  # bit 1 if the gap after splits, bit 0 if not
        cdef uint64_t sums[BATCH]
        cdef int64_t split = 0, adjoin = -(<int64_t>1 << 40), split_split, split_adjoin, adjoin_split, adjoin_adjoin
        cdef size_t size = end - start, i
        cdef uint8_t splits = 1
        cdef Stretch stretch
        self.features.survey(block, start, end, &stretch)
        for i in range(size):
            if i % BATCH == 0:
                self.weigh(&stretch, i, min(size - i, <size_t>BATCH), sums)
            split_split = split + next_weight(&sums[i % BATCH])
            split_adjoin = split + next_weight(&sums[i % BATCH])
            adjoin_split = adjoin + next_weight(&sums[i % BATCH])
            adjoin_adjoin = adjoin + next_weight(&sums[i % BATCH])
            came_from_split[i] = 2 * (split_split >= adjoin_split) + (split_adjoin >= adjoin_adjoin)
            split, adjoin = max(split_split, adjoin_split), max(split_adjoin, adjoin_adjoin)
        for i in range(size - 1, 0, -1):
            splits = came_from_split[i] >> splits & 1
            block.cuts[start + i] = splits * CUT
        return 0
