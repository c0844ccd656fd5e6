# The nodes of a lattice, and the best path to each.

from libc.stdint cimport int16_t, int64_t, uint16_t, uint32_t
from libc.string cimport memset

from mmtools.kernel.core.memory cimport Buffer, invariant, reserve, resized
from mmtools.kernel.methods.lattice.dictionary cimport MecabToken

cdef enum:
    RANK_BITS = 24

cdef struct LatticeNode:
    int64_t cost       # of the best path through it
    uint32_t previous  # on that path; 0 before the first word
    uint32_t next_at_end     # the next node that ends where it does; 0 after the last
    uint32_t start
    uint32_t end
    uint32_t token
    uint32_t right_id

cdef struct Left:  # of the nodes that end where the search stands, the best with one right id
    int64_t ranked_cost  # its cost, and in the low bits its rank, so that one comparison breaks ties too
    size_t right_id

cdef struct Graph:
    Buffer* nodes     # node 0 is none, and node 1 is the start
    uint32_t* heads   # for each position, the first node that ends there
    size_t reach
    const int16_t* matrix
    size_t right_ids
    Left* lefts       # room for each right id, and one more
    uint16_t* places  # for each right id, its place in lefts; stale ones are told by checking there
    size_t left_count


cdef inline LatticeNode* nodes_of(const Graph* graph) noexcept nogil:
    return <LatticeNode*>graph.nodes.data


cdef inline int add_node(Graph* graph, LatticeNode node) except -1 nogil:
    reserve(graph.nodes, sizeof(LatticeNode))
    cdef size_t index = graph.nodes.size // sizeof(LatticeNode)
    invariant(index < 1 << RANK_BITS, "a node's index fits its rank")
    node.next_at_end = graph.heads[node.end]
    graph.heads[node.end] = index
    nodes_of(graph)[index] = node
    graph.nodes.size += sizeof(LatticeNode)
    return 0


cdef inline int restart(Graph* graph, size_t position, uint32_t right_id) except -1 nogil:
    memset(graph.heads + position, 0, (max(graph.reach, position) - position + 1) * 4)
    resized(graph.nodes, sizeof(LatticeNode))
    graph.reach = position
    return add_node(graph, LatticeNode(0, 0, 0, position, position, 0, right_id))


cdef inline void gather_lefts(Graph* graph, size_t position) noexcept nogil:
    """The later a node was added, the better its rank."""
    cdef const LatticeNode* nodes = nodes_of(graph)
    cdef Left* lefts = graph.lefts
    cdef size_t index = graph.heads[position], count = 0, place, right_id
    cdef int64_t ranked_cost
    cdef bint is_new
    while index:
        right_id, ranked_cost = nodes[index].right_id, nodes[index].cost * (1 << RANK_BITS) + rank(index)
        lefts[count] = Left(ranked_cost, right_id)
        place = min(<size_t>graph.places[right_id], count)
        is_new = (lefts[place].right_id != right_id) | (place == count)
        place += (count - place) * is_new
        graph.places[right_id] = place
        lefts[place].ranked_cost = min(lefts[place].ranked_cost, ranked_cost)
        count += is_new
        index = nodes[index].next_at_end
    graph.left_count = count


cdef inline size_t rank(size_t index) noexcept nogil:
    """Also the index for a rank."""
    return ~index & (1 << RANK_BITS) - 1


cdef inline int64_t connect(const Graph* graph, size_t left_id) noexcept nogil:
    """The ranked cost of the best path up to a word with this id."""
    cdef const int16_t* costs = graph.matrix + left_id * graph.right_ids
    cdef const Left* left = graph.lefts
    cdef const Left* end = left + graph.left_count
    cdef int64_t best = 0x7FFFFFFFFFFFFFFF
    while left < end:
        best = min(best, left.ranked_cost + <int64_t>costs[left.right_id] * (1 << RANK_BITS))
        left += 1
    return best


cdef inline int add_word(Graph* graph, size_t start, size_t end, const MecabToken* tokens, size_t token) except -1 nogil:
    cdef int64_t best = connect(graph, tokens[token].left_id)
    cdef int64_t cost = (best >> RANK_BITS) + tokens[token].cost
    return add_node(graph, LatticeNode(cost, rank(best), 0, start, end, token, tokens[token].right_id))


cdef inline size_t best_before(Graph* graph, size_t position, size_t left_id) noexcept nogil:
    gather_lefts(graph, position)
    return rank(connect(graph, left_id))


cdef inline void step_over(Graph* graph, size_t position) noexcept nogil:
    """The nodes that end before a skipped character now end after it."""
    cdef uint32_t* tail = &graph.heads[position + 1]
    while tail[0]:
        tail = &nodes_of(graph)[tail[0]].next_at_end
    tail[0] = graph.heads[position]
    graph.reach = max(graph.reach, position + 1)
