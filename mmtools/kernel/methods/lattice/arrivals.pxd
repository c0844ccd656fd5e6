# The paths that end where a word starts.

from libc.stdint cimport int16_t, int64_t

cdef extern from *:
    const int64_t NEVER "(1LL << 62)"  # the cost of a path that cannot win

cdef enum:
    AT_ONCE = 4

cdef struct Arrival:
    int64_t ranked_cost  # its cost, and in the low bits its rank, so that one comparison also breaks ties as MeCab does
    size_t column        # of its right id in the matrix


cdef inline void close_arrivals(Arrival* end) noexcept nogil:
    """Fill the last four with paths that never win, so that most words need no inner loop."""
    cdef size_t k
    for k in range(AT_ONCE - 1):
        end[k] = Arrival(NEVER, 0)


cdef inline int64_t through(Arrival arrival, const int16_t* costs, int rank_bits) noexcept nogil:
    return arrival.ranked_cost + <int64_t>costs[arrival.column] * (1 << rank_bits)


cdef inline int64_t best_of_four(const Arrival* four, const int16_t* costs, int rank_bits) noexcept nogil:
    return min(
        min(through(four[0], costs, rank_bits), through(four[1], costs, rank_bits)),
        min(through(four[2], costs, rank_bits), through(four[3], costs, rank_bits))
    )
