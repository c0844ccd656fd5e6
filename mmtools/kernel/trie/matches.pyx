"""Finds every entry at every place, for the methods that weigh them against each other.

One walk at a time would wait on memory and on a mispredicted branch at each atom. So all the walks
of a window take their second step, then those still alive their third, and so on, with no branch.
"""

from libc.stdint cimport uint32_t

from mmtools.kernel.core.memory cimport Buffer, __builtin_prefetch, reserve
from mmtools.kernel.trie.trie cimport MAX_ENTRY, Trie, TrieNode, base_of, code_of, rewind_of

cdef struct Walker:
    uint32_t start  # in the window
    uint32_t next   # the node that it must look at

cdef struct Found:
    uint32_t start
    uint32_t length
    uint32_t node


cdef inline size_t step_all(
    Trie trie, const uint32_t* codes, size_t room, size_t length, Walker* walkers, size_t count, Buffer* memory
) noexcept nogil:
    """Read the atom that makes each walk `length` long, and return how many go on."""
    cdef const TrieNode* nodes = trie.nodes
    cdef Found* found = <Found*>(memory.data + memory.size)
    cdef size_t k, alive = 0, end, following
    cdef Walker walker
    cdef TrieNode node
    cdef bint fits
    for k in range(count):
        walker = walkers[k]
        node, end = nodes[walker.next], walker.start + length
        fits = code_of(node) == codes[end - 1]
        found[0] = Found(walker.start, length, walker.next)
        found += (fits & (rewind_of(node) == 0)) | (length == 1)
        following = base_of(node) + codes[min(end, room - 1)]
        __builtin_prefetch(nodes + (following & -<size_t>fits))
        walkers[alive] = Walker(walker.start, following)
        alive += fits & (end < room)
    memory.size = <unsigned char*>found - memory.data
    return alive


cdef int sort_by_start(Trie trie, Buffer* memory, Matches* matches) except -1 nogil:
    cdef size_t k, count = memory.size // sizeof(Found), width = matches.end - matches.start
    reserve(memory, count * sizeof(Match))
    cdef const Found* found = <const Found*>memory.data
    cdef Match* ordered = <Match*>(memory.data + memory.size)
    cdef uint32_t* firsts = matches.firsts
    cdef uint32_t start
    for k in range(width + 1):
        firsts[k] = 0
    for k in range(count):
        firsts[found[k].start] += 1
        __builtin_prefetch(trie.values + found[k].node)
    for k in range(width):
        firsts[k + 1] += firsts[k]
    for k in range(count, 0, -1):
        start = found[k - 1].start
        firsts[start] -= 1
        ordered[firsts[start]] = Match(
            matches.start + start, matches.start + start + found[k - 1].length, trie.values[found[k - 1].node]
        )
    matches.all, matches.count = ordered, count
    return 0


cdef int find_matches(
    Trie trie, const uint32_t* codes, size_t start, size_t limit, Buffer* memory, Matches* matches
) except -1 nogil:
    """Those that start in the window from `start` on, and end by `limit`."""
    cdef Walker walkers[WINDOW]
    cdef size_t k, length = 0, count = min(limit - start, <size_t>WINDOW)
    matches.start, matches.end, memory.size = start, start + count, 0
    for k in range(count):
        walkers[k] = Walker(k, codes[start + k])
    while count and length < MAX_ENTRY:
        length += 1
        reserve(memory, count * sizeof(Found))
        count = step_all(trie, codes + start, limit - start, length, walkers, count, memory)
    return sort_by_start(trie, memory, matches)
