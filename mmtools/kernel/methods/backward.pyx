"""Longest match from the right, and the better of the two directions (Zhao 2018). Words only."""

from libc.stdint cimport uint8_t
from libc.string cimport memset

from mmtools.kernel.core.block cimport CUT, Block, count_graphemes
from mmtools.kernel.core.memory cimport resized
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.trie.matches cimport Match, Matches, find_matches, is_word
from mmtools.kernel.trie.trie cimport Trie

cdef struct Longest:  # in atoms, for each position in a stretch
    uint8_t* starting
    uint8_t* ending

cdef struct Tally:
    size_t words
    size_t singles


cdef int find_longest(Trie trie, Block block, size_t start, size_t end, Longest* longest) except -1 nogil:
    """One pass over the forward trie serves both directions, so no reversed trie is needed."""
    cdef size_t size = end - start, k
    cdef Matches matches
    cdef Match match
    cdef uint8_t length
    longest.starting = <uint8_t*>memset(resized(&block.scratch.longest_lengths, 2 * size + 1), 1, 2 * size + 1)
    longest.ending = longest.starting + size
    matches.end = 0
    while matches.end < size:
        find_matches(trie, block.codes + start, matches.end, size, &block.scratch.matches, &matches)
        for k in range(matches.count):
            match = matches.all[k]
            length = (match.end - match.start) * is_word(match)
            longest.starting[match.start] = max(longest.starting[match.start], length)
            longest.ending[match.end] = max(longest.ending[match.end], length)
    return 0


cdef Tally go_forward(Block block, size_t origin, const Longest* longest, size_t end, uint8_t cut) noexcept nogil:
    cdef Tally tally = Tally(0, 0)
    cdef size_t start = 0
    while start < end:
        block.cuts[origin + start] |= cut
        count_word(&tally, block, origin + start, longest.starting[start])
        start += longest.starting[start]
    return tally


cdef Tally go_backward(Block block, size_t origin, const Longest* longest, size_t end, uint8_t cut) noexcept nogil:
    cdef Tally tally = Tally(0, 0)
    cdef size_t length
    while end:
        length = longest.ending[end]
        end -= length
        block.cuts[origin + end] |= cut
        count_word(&tally, block, origin + end, length)
    return tally


cdef inline void count_word(Tally* tally, Block block, size_t start, size_t length) noexcept nogil:
    tally.words += 1
    tally.singles += length == 1 and count_graphemes(block, start, start + 1) == 1


cdef class Backward(Method):
    """From right to left, the longest word."""

    cdef int cut_stretch(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef Longest longest
        find_longest(self.trie, block, start, end, &longest)
        go_backward(block, start, &longest, end - start, CUT)
        return 0


cdef class Both(Method):
    """Between white space: fewer words, then fewer single characters, then backward."""

    cdef int cut_stretch(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef Longest longest
        find_longest(self.trie, block, start, end, &longest)
        cdef Tally forward = go_forward(block, start, &longest, end - start, 0)
        cdef Tally backward = go_backward(block, start, &longest, end - start, 0)
        if forward.words < backward.words or (forward.words == backward.words and forward.singles < backward.singles):
            go_forward(block, start, &longest, end - start, CUT)
        else:
            go_backward(block, start, &longest, end - start, CUT)
        return 0
