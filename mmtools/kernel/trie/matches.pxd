from libc.stdint cimport uint32_t

from mmtools.kernel.core.memory cimport Buffer, invariant
from mmtools.kernel.trie.trie cimport RULE, Trie

cdef enum:
    WINDOW = 256

cdef struct Found:  # an entry, or a single atom
    uint32_t start  # in the window
    uint32_t length
    uint32_t node

cdef struct Match:
    uint32_t start
    uint32_t end
    uint32_t value  # 0 for a single atom that is no entry

cdef struct Matches:  # those that start in a window, by start and then by length
    const Match* all
    size_t count
    size_t start
    size_t end
    uint32_t firsts[WINDOW + 1]  # for each start in the window, the index of its single atom

cdef int find_unsorted(Trie trie, const uint32_t* codes, size_t start, size_t limit, Buffer* memory) except -1 nogil
cdef int sort_by_start(const uint32_t* values, Buffer* memory, Matches* matches) except -1 nogil
cdef int find_matches(
    Trie trie, const uint32_t* codes, size_t start, size_t limit, Buffer* memory, Matches* matches
) except -1 nogil


cdef inline bint is_word(Match match) noexcept nogil:
    """Neither a rule nor 0, which wraps round."""
    return <uint32_t>(match.value - 1) < RULE - 1


cdef inline const Match* first_at(const Matches* matches, size_t start) noexcept nogil:
    """Also the end of those at the place before."""
    invariant(matches.start <= start <= matches.end, "a place is in the window")
    return matches.all + matches.firsts[start - matches.start]
