# The least-cost path through a stretch of atoms, for the methods that weigh words by their counts.
# A cost is the logarithm of the total count less that of the word's, in hundredths.

from libc.stdint cimport int64_t, uint32_t, uint64_t

from mmtools.kernel.core.memory cimport Buffer, invariant, resized
from mmtools.kernel.trie.matches cimport Match
from mmtools.kernel.trie.trie cimport RULE

cdef enum:
    UNKNOWN_SCORE = -69  # an unknown atom counts as half an occurrence
    NOTE_SHIFT = 32

cdef struct Step:  # the best way to a position
    int64_t cost
    uint64_t word  # the last one's length, and above it a note: whatever the method wants to know of it


cdef inline size_t length_of(Step step) noexcept nogil:
    return <uint32_t>step.word


cdef inline uint32_t note_of(Step step) noexcept nogil:
    return step.word >> NOTE_SHIFT


cdef inline Step* start_path(Buffer* memory, size_t atoms) except NULL nogil:
    cdef Step* steps = <Step*>resized(memory, (atoms + 1) * sizeof(Step))
    cdef size_t i
    steps[0] = Step(0, 0)
    for i in range(1, atoms + 1):
        steps[i] = Step(<int64_t>1 << 62, 1)
    return steps


cdef inline void offer(Step* steps, size_t start, size_t end, int64_t cost, uint64_t note) noexcept nogil:
    """Words come in the order of their starts, so of two paths that tie, the longer last word wins."""
    cdef Step* step = steps + end
    invariant(start < end, "a word is not empty")
    cost += steps[start].cost
    cdef uint64_t is_better = -<uint64_t>(cost < step.cost)  # a mask, since a branch here is a coin toss
    step.word ^= (step.word ^ (note << NOTE_SHIFT | end - start)) & is_better
    step.cost = min(cost, step.cost)


cdef inline void offer_match(Step* steps, Match match, int64_t log_total, uint64_t note) noexcept nogil:
    """A word's value in the trie is 1 + the logarithm of its count. A rule is priced out."""
    cdef int64_t score = match.value
    score = score - 1 if score else UNKNOWN_SCORE
    offer(steps, match.start, match.end, log_total - score + (match.value >= RULE) * (<int64_t>1 << 40), note)
