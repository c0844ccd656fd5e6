"""Finds every entry at every place, for the methods that weigh them against each other.

One walk at a time would wait on memory and on a mispredicted branch at each atom. So all the walks
of a window take their second step, then those still alive their third, and so on, with no branch.
"""

from libc.stdint cimport uint32_t, uint64_t

from mmtools.kernel.core.bitmap cimport take_lowest
from mmtools.kernel.core.memory cimport Buffer, __builtin_prefetch, reserve, resized
from mmtools.kernel.trie.trie cimport MAX_ENTRY, Trie, TrieNode, base_of, code_of, rewind_of

cdef struct Walker:
    uint32_t start  # in the window
    uint32_t next   # the node that it must look at


cdef inline size_t step_all(
    Trie trie, const uint32_t* codes, size_t room, size_t length, Walker* walkers, size_t count, Buffer* memory
) noexcept nogil:
    """Read the atom that makes each walk `length` long, and return how many go on."""
    cdef const TrieNode* nodes = trie.nodes
    cdef Found* found = <Found*>(memory.data + memory.size)
    cdef size_t k, first = 0, alive = 0, end
    cdef uint32_t following[64]
    cdef uint64_t ended, going, fits
    cdef TrieNode node
    while first < count:
        ended = going = 0
        for k in range(min(count - first, <size_t>64)):
            node, end = nodes[walkers[first + k].next], walkers[first + k].start + length
            fits = code_of(node) == codes[end - 1]
            following[k] = base_of(node) + codes[min(end, room - 1)]
            ended |= (fits & (rewind_of(node) == 0)) << k
            going |= (fits & (end < room)) << k
        while ended:
            k = first + take_lowest(&ended)
            found[0] = Found(walkers[k].start, length, walkers[k].next)
            __builtin_prefetch(trie.values + walkers[k].next)
            found += 1
        while going:
            k = take_lowest(&going)
            walkers[alive] = Walker(walkers[first + k].start, following[k])
            __builtin_prefetch(nodes + following[k])
            alive += 1
        first += 64
    memory.size = <unsigned char*>found - memory.data
    return alive


cdef int sort_by_start(const uint32_t* values, Buffer* memory, Matches* matches) except -1 nogil:
    """Without `values`, each node is its own value."""
    cdef size_t k, count = memory.size // sizeof(Found), width = matches.end - matches.start
    reserve(memory, count * sizeof(Match))
    cdef const Found* found = <const Found*>memory.data
    cdef Match* ordered = <Match*>(memory.data + memory.size)
    cdef uint32_t* firsts = matches.firsts
    cdef uint32_t start, value
    for k in range(width + 1):
        firsts[k] = 0
    for k in range(count):
        firsts[found[k].start] += 1
    for k in range(width):
        firsts[k + 1] += firsts[k]
    for k in range(count, 0, -1):
        start = found[k - 1].start
        firsts[start] -= 1
        value = found[k - 1].node if values == NULL else values[found[k - 1].node]
        ordered[firsts[start]] = Match(matches.start + start, matches.start + start + found[k - 1].length, value)
    matches.all, matches.count = ordered, count
    return 0


cdef int find_unsorted(Trie trie, const uint32_t* codes, size_t start, size_t limit, Buffer* memory) except -1 nogil:
    """Fill `memory` with a Found for each that starts in the window from `start` on, and ends by `limit`."""
    cdef Walker walkers[WINDOW]
    cdef size_t k, length = 1, count = min(limit - start, <size_t>WINDOW)
    cdef Found* found = <Found*>resized(memory, count * sizeof(Found))
    cdef const TrieNode* nodes = trie.nodes
    for k in range(count):
        found[k] = Found(k, 1, codes[start + k])
        walkers[k] = Walker(k, base_of(nodes[codes[start + k]]) + codes[min(start + k + 1, limit - 1)])
        __builtin_prefetch(nodes + walkers[k].next)
    count -= start + count == limit and count > 0
    while count and length < MAX_ENTRY:
        length += 1
        reserve(memory, count * sizeof(Found))
        count = step_all(trie, codes + start, limit - start, length, walkers, count, memory)
    return 0


cdef int find_matches(
    Trie trie, const uint32_t* codes, size_t start, size_t limit, Buffer* memory, Matches* matches
) except -1 nogil:
    """The same, in order."""
    matches.start, matches.end = start, min(limit, start + WINDOW)
    find_unsorted(trie, codes, start, limit, memory)
    return sort_by_start(trie.values, memory, matches)
