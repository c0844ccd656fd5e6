# The nodes of a stretch of a lattice, and the best path to each. All are laid out first, and then searched.

from libc.stdint cimport int16_t, int64_t, uint32_t
from libc.string cimport memcpy

from mmtools.kernel.core.memory cimport Buffer, __builtin_prefetch, invariant, reserve
from mmtools.kernel.methods.lattice.arrivals cimport AT_ONCE, NEVER, Arrival, best_of_four, close_arrivals, through
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, Matrix, column_of, costs_before
from mmtools.kernel.methods.lattice.tokens cimport LAST, LAST_USEFUL, MecabToken

cdef extern from * nogil:
    int __builtin_ctz(unsigned)

cdef enum:
    RANK_BITS = 24
    LAST_RANK = (1 << RANK_BITS) - 1
    COPIED = 8  # tokens at a time
    MOST_HOMOGRAPHS = 4096

cdef struct Stop:  # a place where words start
    uint32_t node_end  # past the last of their nodes
    uint32_t first_arrival
    uint32_t arrival_end

cdef struct Run:  # the nodes of one candidate, which are its tokens in order
    uint32_t first_node
    uint32_t first_token
    uint32_t start
    uint32_t end

cdef struct Link:  # of a node
    uint32_t landing   # where the next word starts; after the search, the node before it on the best path
    uint32_t run

cdef struct Graph:  # node 0 is the start
    Buffer* entries   # a MecabToken for each node
    Buffer* links
    Buffer* runs
    Buffer* stops
    Buffer* arrivals  # those at one place stand together
    uint32_t* heads   # for each place, how many nodes land there; once it is a stop, where the next of them goes
    size_t node_count
    size_t reach
    Matrix matrix


cdef inline int open_stop(Graph* graph, size_t position, Stop* stop) except -1 nogil:
    """All that land here have been laid out."""
    cdef size_t first = graph.arrivals.size // sizeof(Arrival), count = graph.heads[position]
    cdef size_t end = first + (count + AT_ONCE - 1) // AT_ONCE * AT_ONCE
    reserve(graph.arrivals, (end - first) * sizeof(Arrival))
    close_arrivals(<Arrival*>graph.arrivals.data + first + count)
    graph.arrivals.size, graph.heads[position] = end * sizeof(Arrival), first
    stop[0] = Stop(0, first, end)
    return 0


cdef inline size_t useful_tokens(Dictionary dictionary, size_t first) noexcept nogil:
    """How many. Most spellings have few, which are counted with no branch."""
    cdef const MecabToken* tokens = dictionary.tokens + first
    cdef size_t k, count = 1
    cdef unsigned ends = 0
    if first + COPIED <= dictionary.token_count:
        for k in range(COPIED):
            ends |= (tokens[k].ends & (LAST_USEFUL | LAST)) << 2 * k
    if ends:
        return __builtin_ctz(ends) // 2 + 1
    while count < MOST_HOMOGRAPHS and not tokens[count - 1].ends & (LAST_USEFUL | LAST):
        count += 1
    return count


cdef inline int lay_out(Graph* graph, Dictionary dictionary, size_t start, size_t end, size_t landing, size_t first) except -1 nogil:
    cdef size_t k, node = graph.node_count, count = useful_tokens(dictionary, first)
    cdef Link link = Link(landing, graph.runs.size // sizeof(Run))
    graph.entries.size = graph.links.size = 8 * node
    reserve(graph.entries, 8 * count)
    reserve(graph.links, 8 * count)
    reserve(graph.runs, 0)
    cdef MecabToken* entries = <MecabToken*>graph.entries.data + node
    cdef Link* links = <Link*>graph.links.data + node
    (<Run*>graph.runs.data)[link.run] = Run(node, first, start, end)
    graph.runs.size += sizeof(Run)
    graph.node_count, graph.reach = node + count, max(graph.reach, landing)
    graph.heads[landing] += count
    invariant(graph.node_count <= LAST_RANK, "a node's number fits its rank")
    if count <= COPIED and first + COPIED <= dictionary.token_count:
        memcpy(entries, dictionary.tokens + first, COPIED * sizeof(MecabToken))
        for k in range(COPIED):
            links[k] = link
    else:
        for k in range(count):
            entries[k], links[k] = dictionary.tokens[first + k], link
    return 0


cdef inline void search_stops(const Graph* graph) noexcept nogil:
    """The later a node was laid out, the better its rank."""
    cdef const MecabToken* entries = <const MecabToken*>graph.entries.data
    cdef const Stop* stops = <const Stop*>graph.stops.data
    cdef Link* links = <Link*>graph.links.data
    cdef Arrival* arrivals = <Arrival*>graph.arrivals.data
    cdef uint32_t* heads = graph.heads
    cdef Matrix matrix = graph.matrix
    cdef Arrival first, second, third, fourth
    cdef const int16_t* costs
    cdef size_t k, node = 1, last = graph.node_count - 1, other, place
    cdef Stop stop
    cdef int64_t best
    for k in range(graph.stops.size // sizeof(Stop)):
        stop = stops[k]
        first, second = arrivals[stop.first_arrival], arrivals[stop.first_arrival + 1]
        third, fourth = arrivals[stop.first_arrival + 2], arrivals[stop.first_arrival + 3]
        while node < stop.node_end:
            __builtin_prefetch(costs_before(matrix, entries[min(node + 12, last)].left_id))
            costs = costs_before(matrix, entries[node].left_id)
            best = min(
                min(through(first, costs, RANK_BITS), through(second, costs, RANK_BITS)),
                min(through(third, costs, RANK_BITS), through(fourth, costs, RANK_BITS))
            )
            other = stop.first_arrival + AT_ONCE
            while other < stop.arrival_end:
                best = min(best, best_of_four(arrivals + other, costs, RANK_BITS))
                other += AT_ONCE
            place = heads[links[node].landing]
            heads[links[node].landing], links[node].landing = place + 1, node_of(best)
            best = (best | LAST_RANK) + <int64_t>entries[node].cost * (1 << RANK_BITS) - node
            arrivals[place] = Arrival(best, column_of(matrix, entries[node].right_id))
            node += 1


cdef inline size_t node_of(int64_t ranked_cost) noexcept nogil:
    return ~ranked_cost & LAST_RANK


cdef inline size_t end_of(const Graph* graph, Arrival arrival) noexcept nogil:
    """Of its last word; 0 if it has none."""
    cdef size_t node = 0 if arrival.ranked_cost == NEVER else node_of(arrival.ranked_cost)
    return (<const Run*>graph.runs.data)[(<const Link*>graph.links.data)[node].run].end if node else 0


cdef inline size_t best_arrival(const Graph* graph, Stop stop, const int16_t* costs) noexcept nogil:
    """The node before a word with these costs; with NULL, the cheapest."""
    cdef const Arrival* arrivals = <const Arrival*>graph.arrivals.data
    cdef int64_t best = 0x7FFFFFFFFFFFFFFF
    cdef size_t k
    for k in range(stop.first_arrival, stop.arrival_end):
        best = min(best, arrivals[k].ranked_cost if costs == NULL else through(arrivals[k], costs, RANK_BITS))
    return node_of(best)
