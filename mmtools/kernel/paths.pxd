# The least-cost path through a stretch of atoms, for the methods that weigh words by their counts.
# A cost is the logarithm of the total count less that of the word's, in hundredths.

from libc.stdint cimport int32_t, int64_t, uint32_t

from .memory cimport Buffer, resized

cdef enum:
    UNKNOWN_SCORE = -69  # an unknown atom counts as half an occurrence

cdef struct Step:  # the best way to a position
    int64_t cost
    uint32_t length
    int32_t note  # whatever the method wants to know of the last word


cdef inline Step* start_path(Buffer* memory, size_t atoms) except NULL nogil:
    cdef Step* steps = <Step*>resized(memory, (atoms + 1) * sizeof(Step))
    cdef size_t i
    steps[0] = Step(0, 0, 0)
    for i in range(1, atoms + 1):
        steps[i] = Step(<int64_t>1 << 62, 1, 0)
    return steps


cdef inline void offer(Step* steps, size_t start, size_t end, int64_t cost, int32_t note) noexcept nogil:
    """Words come in the order of their starts, so of two paths that tie, the longer last word wins."""
    cost += steps[start].cost
    if cost < steps[end].cost:
        steps[end] = Step(cost, end - start, note)
