"""Cuts each gap whose weights sum to more than 0, with no search, as Vaporetto does."""

from libc.stdint cimport int16_t, int8_t, uint16_t, uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.block cimport CUT, Block, stretch_end
from mmtools.kernel.core.memory cimport Buffer, OwnedBuffer, View, __builtin_prefetch, append, reserve, resized, zeroed
from mmtools.kernel.core.vector cimport has_vectors
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.methods.ngram.alphabet cimport EDGE_SYMBOL, symbol_of
from mmtools.kernel.methods.ngram.piloted_table cimport PILOTED_DIRECT_SLOTS, PilotedTable, weigh_piloted
from mmtools.kernel.methods.ngram.table cimport (
    DIRECT_SLOTS, FINGERPRINT_SHIFT, FIRST_KINDS_SLOT, GAPS, LONGEST_NGRAM, SLOTS_IN_A_BUCKET,
    NgramHash, NgramTable, bigram_hash, extended, fingerprint_of, first_slot, is_edge, kinds_at, place_of,
)

cdef extern from "methods/ngram/vector_weighing.h" nogil:
    enum: PLACES
    void weigh_by_vectors(
        const uint64_t* direct, const uint64_t* slots, uint32_t bucket_count, uint16_t step, const uint32_t* places,
        size_t count, int16_t* sums
    )

cdef enum:
    MOST_LAYERS = 32
    ATOMS_AT_ONCE = 2048
    PREFETCHED_PLACES = 16

MOST_NGRAM_LAYERS = MOST_LAYERS


cdef inline void add_saturating(uint64_t slot, int* weights) noexcept nogil:
    cdef size_t gap
    for gap in range(GAPS):
        weights[gap] = max(-128, min(127, weights[gap] + <int8_t>(slot >> 8 * gap)))


cdef inline void prefetch_buckets(const NgramTable* table, const uint32_t* places) noexcept nogil:
    cdef NgramHash hash = bigram_hash(<uint16_t>places[0], <uint16_t>places[1])
    cdef size_t length
    for length in range(2, LONGEST_NGRAM + 1):
        __builtin_prefetch(table.slots + first_slot(hash, table.bucket_count))
        hash = extended(hash, <uint16_t>places[length])


cdef void weigh_place(const NgramTable* table, const uint32_t* places, int16_t* sums) noexcept nogil:
    """This is the portable twin of weigh_by_vectors, for one place."""
    cdef int weights[GAPS]
    cdef NgramHash hash = bigram_hash(<uint16_t>places[0], <uint16_t>places[1])
    cdef const uint64_t* bucket
    cdef size_t length, gap, k, open_gaps = GAPS
    cdef uint64_t found
    weights[:] = [0, 0, 0, 0, 0, 0]
    add_saturating(table.direct[<uint16_t>places[0]], weights)
    add_saturating(table.direct[FIRST_KINDS_SLOT + kinds_at(places)], weights)
    for length in range(2, LONGEST_NGRAM + 1):
        bucket, found = table.slots + first_slot(hash, table.bucket_count), 0
        for k in range(SLOTS_IN_A_BUCKET):
            found |= bucket[k] & -<uint64_t>(bucket[k] >> FINGERPRINT_SHIFT == fingerprint_of(hash))
        add_saturating(found, weights)
        if is_edge(places[length - 1]):
            open_gaps = length + 2
            break
        hash = extended(hash, <uint16_t>places[length])
    for gap in range(is_edge(places[0]), open_gaps):
        sums[gap] += table.step * weights[gap]


cdef class Ngram(Method):
    """The weights of all the layers are summed. Each layer has its sections by name."""

    cdef list held_sections
    cdef const uint16_t* symbol_table
    cdef uint32_t place_table[0x10000]
    cdef NgramTable layers[MOST_LAYERS]
    cdef PilotedTable piloted_layers[MOST_LAYERS]
    cdef size_t layer_count, piloted_count

    def __init__(self, symbol_table, layers):
        cdef View symbols = View(symbol_table)
        cdef size_t key
        self.is_local = True
        self.held_sections, self.symbol_table = [symbols], <const uint16_t*>symbols.data
        if symbols.size != 2 * 0x10000 or len(layers) > MOST_LAYERS:
            raise ValueError("the n-grams' parts differ in size")
        for key in range(0x10000):
            self.place_table[key] = place_of(self.symbol_table[key])
        for layer in layers:
            views = {name: View(section) for name, section in layer.items()}
            self.held_sections.append(views)
            if not (
                self.add_layer(views["direct"], views["buckets"], views["step"])
                if "buckets" in views
                else self.add_piloted(views["direct"], views["slots"], views["pilots"])
            ):
                raise ValueError("the n-grams' parts differ in size")

    cdef bint add_layer(self, View direct, View buckets, View step) noexcept:
        cdef size_t count = buckets.size // (8 * SLOTS_IN_A_BUCKET)
        self.layers[self.layer_count] = NgramTable(
            <const uint64_t*>direct.data, <const uint64_t*>buckets.data, count, step.data[0] if step.size else 0
        )
        self.layer_count += 1
        return direct.size == 8 * DIRECT_SLOTS and count and not count >> 31 and step.size == 1

    cdef bint add_piloted(self, View direct, View slots, View pilots) noexcept:
        self.piloted_layers[self.piloted_count] = PilotedTable(
            <const uint64_t*>direct.data, <const uint64_t*>slots.data, <const uint16_t*>pilots.data,
            slots.size // 8, pilots.size // 2
        )
        self.piloted_count += 1
        return (
            direct.size == 8 * PILOTED_DIRECT_SLOTS and slots.size >= 8 and pilots.size >= 2
            and not (slots.size | pilots.size) >> 32
        )

    cdef const int16_t* weigh(self, Buffer* text, Buffer* memory) except NULL nogil:
        """The text's places start and end with an edge. Return the sum for the gap before each, in sixteenths."""
        cdef size_t layer, k, count = text.size // 4
        reserve(text, 4 * (2 * PLACES + LONGEST_NGRAM))
        cdef uint32_t* places = <uint32_t*>text.data
        for k in range(2 * PLACES + LONGEST_NGRAM):
            places[count + k] = places[0]
        cdef int16_t* sums = <int16_t*>zeroed(memory, 2 * (count + PLACES + GAPS))
        cdef const NgramTable* table
        for layer in range(self.layer_count):
            table = self.layers + layer
            if has_vectors:
                weigh_by_vectors(table.direct, table.slots, table.bucket_count, table.step, places, count, sums)
            for k in range(0 if has_vectors else count):
                prefetch_buckets(table, places + k + PREFETCHED_PLACES)
                weigh_place(table, places + k, sums + k)
        for layer in range(self.piloted_count):
            weigh_piloted(self.piloted_layers + layer, places, count, sums)
        return sums + 1

    cdef int cut(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef size_t stop
        while start < end:
            stop = stretch_end(block, min(start + ATOMS_AT_ONCE, end), end)
            self.cut_stretches(block, start, stop - start)
            start = stop
        return 0

    cdef int cut_stretches(self, Block block, size_t start, size_t count) except -1 nogil:
        """Lines are short, so many go through together."""
        cdef const uint32_t* keys = block.keys + start
        cdef const uint32_t* place_table = self.place_table
        cdef uint8_t* cuts = block.cuts + start
        cdef uint32_t* places = <uint32_t*>resized(&block.scratch.ngram_symbols, 4 * (count + 2))
        cdef uint32_t edge = place_of(EDGE_SYMBOL)
        cdef size_t k
        places[0] = places[count + 1] = edge
        for k in range(count):
            if keys[k] < 0x10000:
                places[k + 1] = place_table[keys[k]]
            else:
                places[k + 1] = place_of(symbol_of(block, start + k, self.symbol_table))
        cdef const int16_t* sums = self.weigh(&block.scratch.ngram_symbols, &block.scratch.gap_sums) + 1
        places = <uint32_t*>block.scratch.ngram_symbols.data
        for k in range(count):
            cuts[k] = CUT * ((sums[k] > 0) | (places[k] == edge) | (places[k + 1] == edge))
        return 0

    def sum_gaps(self, places):
        """For a learner's places, the 16-bit sum for the gap before each."""
        cdef View view = View(places)
        cdef OwnedBuffer text = OwnedBuffer(), sums = OwnedBuffer()
        append(&text.buffer, view.data, view.size)
        return (<const char*>self.weigh(&text.buffer, &sums.buffer))[:view.size // 2]
