"""Leftmost-longest matching.

One walk waits on memory and on branches that cannot be predicted. So a long span is divided into
lanes that advance in step with no branch, each guessing that an entry starts where it does. A
plain walk then goes from the end of each lane until it falls in with the next.
"""

from libc.stdint cimport uint32_t, uint64_t, uint8_t
from libc.string cimport memset

from mmtools.kernel.core.memory cimport __builtin_prefetch, toss_up
from mmtools.kernel.trie.trie cimport MAX_ENTRY, WORD_MASK, TrieNode, base_of, code_of, mask_of, rewind_of

cdef enum:
    LANES = 32
    SHORTEST_LANE = 16
    LEAST_STEPS = 4
    MOST_ROUNDS = 16  # text that rewinds more than this allows is left to the plain walk

cdef struct Lane:
    TrieNode node        # reached by the atoms before position
    size_t position
    size_t child     # where its child for the atom at position would be


cdef inline Lane lane_at(TrieNode node, const uint32_t* codes, size_t position) noexcept nogil:
    return Lane(node, position, base_of(node) + codes[position])


cdef inline void step(Lane* lane, const TrieNode* nodes, const uint32_t* codes, uint8_t* marks, Py_ssize_t start) noexcept nogil:
    """Follow a child, or else end an entry and read the first atom of the next."""
    cdef TrieNode child = nodes[lane.child]
    cdef uint64_t failed = -<uint64_t>(code_of(child) != codes[lane.position])
    cdef TrieNode ended = lane.node & failed
    cdef size_t position = max(<Py_ssize_t>(lane.position - rewind_of(ended)), start)  # even if damaged
    marks[position] = mask_of(ended)
    cdef TrieNode first = nodes[codes[position]]
    lane[0] = lane_at(first if toss_up(ended != 0) else child, codes, position + 1)
    __builtin_prefetch(nodes + lane.child)


cdef void step_lanes(
    Lane* lanes, size_t steps, const TrieNode* nodes, const uint32_t* codes, uint8_t* marks, size_t start
) noexcept nogil:
    cdef size_t k, _
    for _ in range(steps):
        for k in range(LANES):
            step(lanes + k, nodes, codes, marks, start)


cdef void fetch_ahead(const TrieNode* nodes, const uint32_t* codes, size_t start, size_t end) noexcept nogil:
    """A span too short for lanes at least asks for the second and third node of every walk at once."""
    cdef size_t i
    for i in range(start + 1, end):
        __builtin_prefetch(nodes + base_of(nodes[codes[i - 1]]) + codes[i])
    for i in range(start + 2, end):
        __builtin_prefetch(nodes + base_of(nodes[base_of(nodes[codes[i - 2]]) + codes[i - 1]]) + codes[i])


cdef inline size_t match_one(
    const TrieNode* nodes, const uint32_t* codes, size_t start, size_t end, uint8_t* mask
) noexcept nogil:
    cdef TrieNode node = nodes[codes[start]], child
    cdef size_t position = start + 1, limit = min(end, start + MAX_ENTRY)
    while position < limit:
        child = nodes[base_of(node) + codes[position]]
        if code_of(child) != codes[position]:
            break
        node = child
        position += 1
    mask[0] = mask_of(node)
    return position - min(rewind_of(node), position - start - 1)


cdef void run_lanes(
    const TrieNode* nodes, const uint32_t* codes, uint8_t* marks, size_t start, size_t width, size_t* lane_ends
) noexcept nogil:
    """Leave in lane_ends where the last whole entry of each lane ends."""
    cdef Lane lanes[LANES]
    cdef size_t k, steps, _
    for k in range(LANES):
        lanes[k] = lane_at(nodes[codes[start + k * width]], codes, start + k * width + 1)
    for _ in range(MOST_ROUNDS):
        steps = width  # a step is at most one atom forward, so these need no bounds check
        for k in range(LANES):
            steps = min(steps, start + (k + 1) * width - 1 - lanes[k].position)
        if steps < LEAST_STEPS:
            break
        step_lanes(lanes, steps, nodes, codes, marks, start)
    for k in range(LANES):
        lane_ends[k] = lanes[k].position
        while lane_ends[k] > start + k * width and not marks[lane_ends[k]]:
            lane_ends[k] -= 1


cdef void join_lanes(
    const TrieNode* nodes, const uint32_t* codes, uint8_t* marks, size_t start, size_t end, size_t width,
    const size_t* lane_ends
) noexcept nogil:
    cdef size_t position = max(start, lane_ends[0]) if width else start, entry_end
    cdef uint8_t mask
    while position < end:
        entry_end = match_one(nodes, codes, position, end, &mask)
        if width:
            memset(marks + position + 1, 0, entry_end - position - 1)
        position = entry_end
        if marks[entry_end]:  # a lane ended an entry here too, so it is right from here on
            position = max(position, lane_ends[(entry_end - start) // width])
        marks[entry_end] = mask


cdef void mark_longest(const TrieNode* nodes, const uint32_t* codes, uint8_t* marks, size_t start, size_t end) noexcept nogil:
    """marks[i] becomes the mask of the entry that ends at atom i, or 0. It writes 8 past `end`."""
    cdef size_t lane_ends[LANES]
    cdef size_t width = (end - start) // LANES
    memset(marks + start, 0, end - start + 8)
    if width >= SHORTEST_LANE:
        run_lanes(nodes, codes, marks, start, width, lane_ends)
    else:
        width = 0
        fetch_ahead(nodes, codes, start, end)
    join_lanes(nodes, codes, marks, start, end, width, lane_ends)
    marks[start] = WORD_MASK
