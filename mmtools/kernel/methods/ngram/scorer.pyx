"""Cuts each gap whose weights sum to more than 0, with no search, as Vaporetto does."""

from libc.stdint cimport int16_t, int8_t, uint16_t, uint64_t, uint8_t
from libc.string cimport memcpy

from mmtools.kernel.core.block cimport CUT, Block
from mmtools.kernel.core.memory cimport OwnedBuffer, View, __builtin_prefetch, as_bytes, resized, zeroed
from mmtools.kernel.core.vector cimport has_vectors
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.methods.ngram.alphabet cimport BEYOND_SYMBOL, EDGE_SYMBOL, symbol_of
from mmtools.kernel.methods.ngram.table cimport (
    DIRECT_SLOTS, FINGERPRINT_SHIFT, GAPS, LONGEST_NGRAM, NGRAM_SYMBOL_BITS, NgramTable, fingerprint_of, group_for,
    kind_triple, ngram_hash, piloted, slot_index,
)

cdef extern from "methods/ngram/vector_weighing.h" nogil:
    size_t sum_ngram_weights(
        const uint64_t* direct_weights, const uint64_t** slots, const uint16_t* fingerprints, size_t count, int16_t* sums
    )

cdef enum:
    PLACES = 64  # whose look-ups are under way together
    HASHED = LONGEST_NGRAM - 1  # n-grams at each place that have more than one symbol
    MOST_LAYERS = 32

MOST_NGRAM_LAYERS = MOST_LAYERS


cdef inline void add_weights(uint64_t weights, int16_t* sums) noexcept nogil:
    cdef size_t gap
    for gap in range(GAPS):
        sums[gap] += <int8_t>(weights >> 8 * gap)


cdef void weigh_places(const NgramTable* table, const uint16_t* symbols, size_t count, int16_t* sums) noexcept nogil:
    """In three passes, so that each finds in the cache what the one before asked for."""
    cdef uint64_t hashes[PLACES * HASHED]
    cdef uint64_t direct_weights[PLACES * 2]
    cdef const uint64_t* slots[PLACES * HASHED]
    cdef uint16_t fingerprints[PLACES * HASHED + 1]
    cdef uint64_t four, hash
    cdef size_t i, k, done = 0
    for i in range(count):
        memcpy(&four, symbols + i, 8)
        for k in range(HASHED):
            hashes[i * HASHED + k] = hash = ngram_hash(four & ~0ULL >> NGRAM_SYMBOL_BITS * k)
            __builtin_prefetch(table.pilots + group_for(hash, table.group_count))
        direct_weights[2 * i] = table.direct[symbols[i]]
        direct_weights[2 * i + 1] = table.direct[0x10000 + kind_triple(symbols + i)]
    for k in range(count * HASHED):
        hash = piloted(hashes[k], table.pilots[group_for(hashes[k], table.group_count)])
        slots[k], fingerprints[k] = table.slots + slot_index(hash, table.slot_count), fingerprint_of(hash)
        __builtin_prefetch(slots[k])
    fingerprints[count * HASHED] = 0  # the vector loop loads four at a time
    if has_vectors:
        done = sum_ngram_weights(direct_weights, slots, fingerprints, count, sums)
    for i in range(done, count):
        add_weights(direct_weights[2 * i], sums + i)
        add_weights(direct_weights[2 * i + 1], sums + i)
        for k in range(i * HASHED, (i + 1) * HASHED):
            add_weights(slots[k][0] & -<uint64_t>(slots[k][0] >> FINGERPRINT_SHIFT == fingerprints[k]), sums + i)


cdef class Ngram(Method):
    """Each layer is (direct slots, hashed slots, pilots), and the weights of all the layers are summed."""

    cdef list held_sections
    cdef const uint16_t* symbol_table
    cdef NgramTable layers[MOST_LAYERS]
    cdef size_t layer_count

    def __init__(self, symbol_table, layers):
        cdef View symbols = View(symbol_table), direct, slots, pilots
        self.is_local = True
        self.held_sections, self.symbol_table = [symbols], <const uint16_t*>symbols.data
        if symbols.size != 2 * 0x10000 or len(layers) > MOST_LAYERS:
            raise ValueError("the n-grams' parts differ in size")
        for layer in layers:
            direct, slots, pilots = map(View, layer)
            if direct.size != 8 * DIRECT_SLOTS or slots.size < 8 or pilots.size < 2 or (slots.size | pilots.size) >> 32:
                raise ValueError("the n-grams' parts differ in size")
            self.held_sections += [direct, slots, pilots]
            self.layers[self.layer_count] = NgramTable(
                <const uint64_t*>direct.data, <const uint64_t*>slots.data, <const uint16_t*>pilots.data,
                slots.size // 8, pilots.size // 2
            )
            self.layer_count += 1

    cdef void weigh(self, const uint16_t* symbols, size_t count, int16_t* sums) noexcept nogil:
        """sums[i + 1] is for the gap before symbols[i]. Three more symbols are read, and 8 more sums written."""
        cdef size_t start = 0, layer
        while start < count:
            for layer in range(self.layer_count):
                weigh_places(&self.layers[layer], symbols + start, min(count - start, <size_t>PLACES), sums + start)
            start += PLACES

    cdef int cut_stretch(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef size_t size = end - start, i
        cdef uint16_t* symbols = <uint16_t*>resized(&block.scratch.ngram_symbols, 2 * (size + 2))
        cdef int16_t* sums = <int16_t*>zeroed(&block.scratch.gap_sums, 2 * (size + 3))
        cdef uint8_t* cuts = block.cuts + start
        for i in range(size):
            symbols[1 + i] = symbol_of(block, start + i, self.symbol_table)
        symbols[0] = symbols[size + 1] = EDGE_SYMBOL
        symbols[size + 2] = symbols[size + 3] = symbols[size + 4] = BEYOND_SYMBOL
        self.weigh(symbols, size + 2, sums)
        for i in range(1, size):
            cuts[i] = CUT * (sums[i + 2] > 0)
        return 0

    def sum_gaps(self, symbols):
        """For a learner's 16-bit symbols, which end in three BEYOND, the 16-bit sum for the gap before each."""
        cdef View view = View(symbols)
        cdef OwnedBuffer result = OwnedBuffer()
        cdef const uint16_t* text = <const uint16_t*>view.data
        cdef int16_t* sums = <int16_t*>zeroed(&result.buffer, view.size + 2)
        cdef size_t start = 0, end
        for end in range(view.size // 2 - 2):
            if text[end] == BEYOND_SYMBOL:
                self.weigh(text + start, end - start, sums + start)
                start = end + 1
        return as_bytes(&result.buffer)[2:]
