"""Cuts each gap whose weights sum to more than 0, with no search, as Vaporetto does."""

from libc.stdint cimport int16_t, int8_t, uint16_t, uint32_t, uint64_t, uint8_t
from libc.string cimport memcpy, memset

from mmtools.kernel.core.block cimport CUT, SPACE, Block, is_white, stretch_end
from mmtools.kernel.core.characters cimport kind_of
from mmtools.kernel.core.memory cimport Buffer, OwnedBuffer, View, __builtin_prefetch, append, reserve, resized, zeroed
from mmtools.kernel.core.vector cimport has_vectors
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.methods.ngram.alphabet cimport BEYOND_SYMBOL, EDGE_SYMBOL, symbol_of
from mmtools.kernel.methods.ngram.table cimport (
    DIRECT_SLOTS, FINGERPRINT_SHIFT, GAPS, KIND_BITS, KIND_TRIPLES, NGRAM_SYMBOL_BITS, NgramTable, fingerprint_of,
    group_for, kind_triple, ngram_hash, piloted, slot_index,
)

cdef extern from "methods/ngram/vector_weighing.h" nogil:
    enum: PLACES, HASHED
    void hash_ngrams(const uint16_t* symbols, uint64_t group_count, uint64_t* hashes, uint64_t* groups)
    void aim_at_slots(uint64_t slot_count, uint64_t* hashes, uint64_t* pilots)
    void sum_weights(const uint16_t* symbols, const uint64_t* slots, const uint64_t* hashes, const uint64_t* found, int16_t* sums)

cdef struct LookUps:  # of PLACES places
    uint64_t hashes[PLACES * HASHED]
    uint64_t found[PLACES * (HASHED + 2)]  # groups, then pilots, then slots' indices; and the direct weights

cdef enum:
    MOST_LAYERS = 32
    ATOMS_AT_ONCE = 2048
    EDGE_PLACES = 5  # that white space takes

MOST_NGRAM_LAYERS = MOST_LAYERS


cdef inline void add_weights(uint64_t weights, int16_t* sums) noexcept nogil:
    cdef size_t gap
    for gap in range(GAPS):
        sums[gap] += <int8_t>(weights >> 8 * gap)


cdef void weigh_portably(const NgramTable* table, const uint16_t* symbols, int16_t* sums) noexcept nogil:
    """In three passes, so that each finds in the cache what the one before asked for."""
    cdef uint64_t hashes[PLACES * HASHED]
    cdef uint64_t four, slot
    cdef size_t i, k
    for i in range(PLACES):
        memcpy(&four, symbols + i, 8)
        for k in range(HASHED):
            hashes[i * HASHED + k] = ngram_hash(four & ~0ULL >> NGRAM_SYMBOL_BITS * k)
            __builtin_prefetch(table.pilots + group_for(hashes[i * HASHED + k], table.group_count))
    for k in range(PLACES * HASHED):
        hashes[k] = piloted(hashes[k], table.pilots[group_for(hashes[k], table.group_count)])
        __builtin_prefetch(table.slots + slot_index(hashes[k], table.slot_count))
    for i in range(PLACES):
        if symbols[i] != BEYOND_SYMBOL:
            add_weights(table.direct[symbols[i]], sums + i)
            add_weights(table.direct[0x10000 + kind_triple(symbols + i)], sums + i)
            for k in range(i * HASHED, (i + 1) * HASHED):
                slot = table.slots[slot_index(hashes[k], table.slot_count)]
                add_weights(slot & -<uint64_t>(slot >> FINGERPRINT_SHIFT == fingerprint_of(hashes[k])), sums + i)


cdef inline void find_slots(const NgramTable* table, const uint16_t* symbols, LookUps* batch, const LookUps* last) noexcept nogil:
    """The slots of the last batch are asked for meanwhile, a few at a time, so that the memory is never idle."""
    cdef size_t k, triple = kind_triple(symbols) << KIND_BITS & KIND_TRIPLES - 1
    hash_ngrams(symbols, table.group_count, batch.hashes, batch.found)
    for k in range(PLACES):
        __builtin_prefetch(table.slots + last.found[3 * k])
        __builtin_prefetch(table.slots + last.found[3 * k + 1])
        __builtin_prefetch(table.slots + last.found[3 * k + 2])
        triple = triple >> KIND_BITS | kind_of(symbols[k + 2]) << 2 * KIND_BITS
        batch.found[PLACES * HASHED + k] = table.direct[symbols[k]]
        batch.found[PLACES * (HASHED + 1) + k] = table.direct[0x10000 + triple]
        batch.found[k] = table.pilots[batch.found[k]]
        batch.found[PLACES + k] = table.pilots[batch.found[PLACES + k]]
        batch.found[2 * PLACES + k] = table.pilots[batch.found[2 * PLACES + k]]
    aim_at_slots(table.slot_count, batch.hashes, batch.found)


cdef void weigh_by_vectors(const NgramTable* given, const uint16_t* symbols, size_t batches, int16_t* sums) noexcept nogil:
    """The vectors do the arithmetic, and a plain loop the look-ups."""
    cdef NgramTable table = given[0]
    cdef LookUps pair[2]
    cdef const LookUps* last
    cdef size_t turn
    memset(pair[1].found, 0, sizeof(pair[1].found))
    for turn in range(batches + 1):
        last = pair + (turn + 1) % 2
        if turn < batches:
            find_slots(&table, symbols + turn * PLACES, pair + turn % 2, last)
        if turn:
            sum_weights(symbols + (turn - 1) * PLACES, table.slots, last.hashes, last.found, sums + (turn - 1) * PLACES)


cdef inline size_t write_edge(uint16_t* symbols) noexcept nogil:
    """The end of one line, and the start of the next."""
    symbols[0] = symbols[4] = EDGE_SYMBOL
    symbols[1] = symbols[2] = symbols[3] = BEYOND_SYMBOL
    return EDGE_PLACES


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

    cdef const int16_t* weigh(self, Buffer* symbols, Buffer* memory) except NULL nogil:
        """Return the sum for the gap before each symbol."""
        cdef size_t layer, k, count = symbols.size // 2, batches = (count + PLACES - 1) // PLACES
        reserve(symbols, 2 * (PLACES + 8))
        memset(symbols.data + symbols.size, 0xFF, 2 * (PLACES + 8))  # BEYOND_SYMBOL
        cdef int16_t* sums = <int16_t*>zeroed(memory, 2 * (count + PLACES + 8))
        for layer in range(self.layer_count):
            if has_vectors:
                weigh_by_vectors(&self.layers[layer], <uint16_t*>symbols.data, batches, sums)
            for k in range(0 if has_vectors else batches):
                weigh_portably(&self.layers[layer], <uint16_t*>symbols.data + k * PLACES, sums + k * PLACES)
        return sums + 1

    cdef int cut(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef size_t stop
        while start < end:
            stop = stretch_end(block, min(start + ATOMS_AT_ONCE, end), end)
            self.cut_stretches(block, start, stop)
            start = stop
        return 0

    cdef int cut_stretches(self, Block block, size_t start, size_t end) except -1 nogil:
        """Lines are short, so many go through together."""
        cdef const uint32_t* keys = block.keys
        cdef const uint16_t* symbol_table = self.symbol_table
        cdef uint32_t* stops = block.codes
        cdef uint8_t* cuts = block.cuts
        cdef size_t atom, k, count = 1, stretches = 0, most = end - start + EDGE_PLACES * (ATOMS_AT_ONCE + 2)
        cdef uint16_t* symbols = <uint16_t*>resized(&block.scratch.ngram_symbols, 2 * most)
        symbols[0] = EDGE_SYMBOL
        for atom in range(start, end):
            if SPACE < keys[atom] < 0x10000:
                symbols[count] = symbol_table[keys[atom]]
            elif not is_white(keys[atom]):
                symbols[count] = symbol_of(block, atom, symbol_table)
            else:
                count += write_edge(symbols + count) - 1
                stops[stretches] = atom
                stretches += 1
            count += 1
        symbols[count], stops[stretches] = EDGE_SYMBOL, end
        block.scratch.ngram_symbols.size = 2 * (count + 1)
        cdef const int16_t* sums = self.weigh(&block.scratch.ngram_symbols, &block.scratch.gap_sums) + 1
        for k in range(stretches + 1):
            count = stops[k] - start
            for atom in range(count):
                cuts[start + atom] = CUT * (sums[atom] > 0)
            if count:
                cuts[start] = CUT
            if k < stretches:
                cuts[start + count] = CUT
            start, sums = start + count + 1, sums + count + EDGE_PLACES
        return 0

    def sum_gaps(self, symbols):
        """For a learner's 16-bit symbols, whose lines end in three BEYOND, the 16-bit sum for the gap before each."""
        cdef View view = View(symbols)
        cdef OwnedBuffer text = OwnedBuffer(), sums = OwnedBuffer()
        append(&text.buffer, view.data, view.size)
        return (<const char*>self.weigh(&text.buffer, &sums.buffer))[:view.size]
