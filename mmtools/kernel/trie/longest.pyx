"""Leftmost-longest matching. marks[i] becomes the mask of the entry that ends before atom i, or 0.

One walk waits on memory and on branches that cannot be predicted. So a long stretch is divided into lanes
that advance in step with no branch. Each starts between two atoms that are neighbours in no entry. An entry
must end there, so a lane is right from its start, and one that runs into the next does no harm.
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t, uint8_t
from libc.string cimport memset

from mmtools.kernel.core.bitmap cimport __builtin_ctzll
from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport OwnedBuffer, View, __builtin_prefetch, as_bytes, resized, toss_up, zeroed
from mmtools.kernel.core.vector cimport has_vectors
from mmtools.kernel.trie.trie cimport (
    FIRST_ALIGNMENT, MAX_CODE, MAX_ENTRY, WORD_MASK, Trie, TrieNode, base_of, code_of, code_with_base, mask_of, rewind_of,
)

cdef extern from "trie/vector_matching.h" nogil:
    enum: VECTOR_LANES, STEPS, GROUP
    ctypedef struct VectorLanes:
        uint32_t slots[VECTOR_LANES]
        uint32_t states[VECTOR_LANES]
        uint32_t positions[VECTOR_LANES]
    void step_vector_lanes(
        VectorLanes* lanes, size_t count, const TrieNode* nodes, size_t last_slot, const uint32_t* firsts, uint8_t* marks
    )

cdef enum:
    PAIR_BITS = 20  # of a pair's hash
    PORTABLE_LANES = 32
    SHORTEST_LANE = 16
    GAPS_AT_ONCE = 6
    FEWEST_LANES = 6  # fewer are quicker one by one
    MOST_STEPS_PER_ATOM = 16  # text that rewinds more than this is left to the plain walk
    MOST_VECTOR_ATOMS = 1 << 20

cdef struct Lane:
    TrieNode node  # reached by the atoms before position
    size_t position
    size_t child   # where its child for the atom at position would be


cdef inline size_t pair_hash(uint32_t first, uint32_t second) noexcept nogil:
    return (<uint64_t>first << 21 | second) * 0x9E3779B97F4A7C15ULL >> 64 - PAIR_BITS


def pairs_in(Trie trie not None):
    """A bit for the hash of each two codes that are neighbours in some entry."""
    cdef OwnedBuffer pairs = OwnedBuffer(), parents = OwnedBuffer()
    cdef uint8_t* bits = <uint8_t*>zeroed(&pairs.buffer, (1 << PAIR_BITS) // 8)
    cdef uint32_t* code_by_base = <uint32_t*>zeroed(&parents.buffer, 4 * trie.node_count)
    cdef size_t slot, code, hash
    for slot in range(trie.node_count):
        code_by_base[base_of(trie.nodes[slot])] = code_of(trie.nodes[slot])
    for slot in range(trie.node_count):
        code = code_of(trie.nodes[slot])
        if code < min(slot, <size_t>MAX_CODE):
            hash = pair_hash(code_by_base[slot - code], code)
            bits[hash // 8] |= 1 << hash % 8
    return as_bytes(&pairs.buffer)


def first_characters(Trie trie not None):
    """code_with_base for each key of the BMP; or nothing, if some code or base is too large for that."""
    cdef OwnedBuffer table = OwnedBuffer()
    cdef uint32_t* firsts = <uint32_t*>resized(&table.buffer, 4 * 0x10000)
    cdef size_t key, code = 0, base
    while code < trie.node_count and code_of(trie.nodes[code]) == code:  # the root's children
        base = base_of(trie.nodes[code])
        if code == 0xFFFF or base % FIRST_ALIGNMENT or base // FIRST_ALIGNMENT > 0xFFFF:
            return b""
        code += 1
    for key in range(0x10000):
        firsts[key] = code_with_base(trie.nodes[trie.plane_codes[key]])
    return as_bytes(&table.buffer)


cdef inline uint32_t code_at(const Stretch* text, size_t position) noexcept nogil:
    return text.codes[position] & text.code_bits


cdef inline TrieNode first_node(const Stretch* text, size_t position) noexcept nogil:
    return text.nodes[min(<size_t>code_at(text, position), text.last_slot)]


cdef inline uint32_t certain_gaps(const Stretch* text, const uint8_t* pairs, size_t place) noexcept nogil:
    """A bit for each of the next few atoms if no entry has it after the one before."""
    cdef size_t k, hash
    cdef uint32_t found = 0
    for k in range(GAPS_AT_ONCE):
        hash = pair_hash(code_at(text, place + k - 1), code_at(text, place + k))
        found |= (~pairs[hash // 8] >> hash % 8 & 1) << k
    return found


cdef inline size_t child_slot(const Stretch* text, TrieNode node, size_t position) noexcept nogil:
    """Within the array, even if the model is damaged."""
    return min(base_of(node) + code_at(text, position), text.last_slot)


cdef void fetch_ahead(const Stretch* text, size_t start, size_t end) noexcept nogil:
    """A plain walk at least asks for the second and third node of every match at once."""
    cdef size_t i
    for i in range(start + 1, end):
        __builtin_prefetch(text.nodes + child_slot(text, first_node(text, i - 1), i))
    for i in range(start + 2, end):
        __builtin_prefetch(text.nodes + child_slot(text, text.nodes[child_slot(text, first_node(text, i - 2), i - 1)], i))


cdef void walk(const Stretch* given, size_t start, size_t end) noexcept nogil:
    """One entry after another, between two places where entries end."""
    cdef Stretch text = given[0]
    cdef TrieNode node, child
    cdef size_t position, limit
    fetch_ahead(&text, start, min(end, start + 1024))
    while start < end:
        node, position, limit = first_node(&text, start), start + 1, min(end, start + MAX_ENTRY)
        while position < limit:
            child = text.nodes[child_slot(&text, node, position)]
            if code_of(child) != code_at(&text, position):
                break
            node = child
            position += 1
        start = position - min(rewind_of(node), position - start - 1)
        text.marks[start] = mask_of(node)


cdef void finish_lane(const Stretch* text, size_t position, size_t stop) noexcept nogil:
    position -= 1
    while position and not text.marks[position]:
        position -= 1
    walk(text, position, stop)


cdef inline Lane lane_at(const Stretch* text, TrieNode node, size_t position) noexcept nogil:
    return Lane(node, position, child_slot(text, node, position))


cdef inline void step(const Stretch* text, Lane* lane) noexcept nogil:
    """Follow a child, or else end an entry and read the first atom of the next."""
    cdef TrieNode child = text.nodes[lane.child]
    cdef uint64_t failed = -<uint64_t>(code_of(child) != code_at(text, lane.position))
    cdef TrieNode ended = lane.node & failed
    cdef size_t position = max(<Py_ssize_t>(lane.position - rewind_of(ended)), <Py_ssize_t>0)
    text.marks[position & failed] = mask_of(ended)
    lane[0] = lane_at(text, first_node(text, position) if toss_up(failed != 0) else child, position + 1)
    __builtin_prefetch(text.nodes + lane.child)


cdef inline size_t most_rounds(const Stretch* text, size_t count) noexcept nogil:
    return MOST_STEPS_PER_ATOM * text.size // (STEPS * count) + 1


cdef void run_portable_lanes(const Stretch* given, uint32_t* bounds, size_t count) noexcept nogil:
    cdef Lane lanes[PORTABLE_LANES]
    cdef uint32_t* stops = bounds + 1
    cdef Stretch text = given[0]  # so that a store of a mark cannot change it
    cdef size_t k, kept, _, rounds = most_rounds(given, count)
    for k in range(count):
        lanes[k] = lane_at(given, first_node(given, bounds[k]), bounds[k] + 1)
    while count >= FEWEST_LANES and rounds:
        for _ in range(STEPS):
            for k in range(count):
                step(&text, lanes + k)
        kept = 0
        for k in range(count):
            lanes[kept], stops[kept] = lanes[k], stops[k]
            kept += lanes[k].position <= stops[k]
        count, rounds = kept, rounds - 1
    for k in range(count):
        finish_lane(given, lanes[k].position, stops[k])


cdef inline void copy_lane(VectorLanes* lanes, size_t target, size_t source) noexcept nogil:
    lanes.slots[target], lanes.states[target] = lanes.slots[source], lanes.states[source]
    lanes.positions[target] = lanes.positions[source]


cdef void run_vector_lanes(const Stretch* text, uint32_t* bounds, size_t count) noexcept nogil:
    cdef VectorLanes lanes
    cdef uint32_t* stops = bounds + 1
    cdef size_t k, kept, padded, rounds = most_rounds(text, count)
    for k in range(count):
        lanes.slots[k], lanes.positions[k] = child_slot(text, first_node(text, bounds[k]), bounds[k] + 1), bounds[k] + 1
        lanes.states[k] = code_at(text, bounds[k] + 1) << 16 | WORD_MASK
    while count >= FEWEST_LANES and rounds:
        padded = (count + GROUP - 1) // GROUP * GROUP
        for k in range(count, padded):
            copy_lane(&lanes, k, 0)
        step_vector_lanes(&lanes, padded, text.nodes, text.last_slot, text.codes, text.marks)
        kept = 0
        for k in range(count):
            copy_lane(&lanes, kept, k)
            stops[kept] = stops[k]
            kept += lanes.positions[k] <= stops[k]
        count, rounds = kept, rounds - 1
    for k in range(count):
        finish_lane(text, lanes.positions[k], stops[k])


cdef void mark_longest_plainly(Trie trie, const uint32_t* codes, uint8_t* marks, size_t size) noexcept nogil:
    """It writes 8 marks past the end."""
    cdef Stretch text = Stretch(trie.nodes, trie.node_count - 1, codes, MAX_CODE, marks, size)
    memset(marks, 0, size + 8)
    walk(&text, 0, size)
    marks[0] = WORD_MASK


@cython.final
cdef class Lanes:
    """`pairs` and `firsts` are what pairs_in and first_characters give for the trie."""

    def __init__(self, Trie trie not None, pairs, firsts):
        self.trie, self.pairs, self.firsts = trie, View(pairs), View(firsts)
        if self.pairs.size * 8 != 1 << PAIR_BITS or self.firsts.size not in (0, 4 * 0x10000):
            raise ValueError("the trie's tables are cut short")

    cdef size_t divide(self, const Stretch* text, size_t most, uint32_t* bounds) noexcept nogil:
        """Return the number of lanes, which is one less than that of their bounds. They leave a tail, so that
        no lane can run past the end."""
        cdef size_t end = text.size - STEPS - 2, count = 0, k, place
        cdef size_t width = (end - SHORTEST_LANE) // most
        cdef uint32_t certain[VECTOR_LANES + 1]
        for k in range(1, most + 1):  # with no branch, so that the loads overlap
            certain[k] = certain_gaps(text, self.pairs.data, k * width if k < most else end - SHORTEST_LANE)
        bounds[0] = 0
        for k in range(1, most + 1):
            place = k * width if k < most else end - SHORTEST_LANE
            while not certain[k] and place + 2 * GAPS_AT_ONCE <= min((k + 1) * width, end):
                place += GAPS_AT_ONCE
                certain[k] = certain_gaps(text, self.pairs.data, place)
            if certain[k]:
                count += 1
                bounds[count] = place + __builtin_ctzll(certain[k])
                text.marks[bounds[count]] = WORD_MASK
        return count

    cdef void mark_longest(self, Block block, size_t start, size_t end) noexcept nogil:
        """As mark_longest_plainly, into block.marks."""
        cdef size_t size = end - start
        cdef uint8_t* marks = block.marks + start
        cdef uint32_t bounds[VECTOR_LANES + 1]
        cdef bint by_vectors = has_vectors and self.firsts.size and size <= MOST_VECTOR_ATOMS
        cdef Stretch text = Stretch(
            self.trie.nodes, self.trie.node_count - 1, block.codes + start, 0xFFFF if by_vectors else MAX_CODE, marks, size
        )
        if by_vectors:
            self.trie.encode_with_bases(block, start, end, <const uint32_t*>self.firsts.data)
        else:
            self.trie.encode(block, start, end, block.codes)
        cdef size_t most = min(size // SHORTEST_LANE // GROUP * GROUP, <size_t>(VECTOR_LANES if by_vectors else PORTABLE_LANES))
        memset(marks, 0, size + 8)
        cdef size_t count = self.divide(&text, most, bounds) if most else 0
        cdef size_t tail = bounds[count] if count else 0
        if count and by_vectors:
            run_vector_lanes(&text, bounds, count)
        elif count:
            run_portable_lanes(&text, bounds, count)
        walk(&text, tail, size)
        marks[0] = WORD_MASK
