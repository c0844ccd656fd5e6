"""Bigram Viterbi over a MeCab dictionary's lattice, with MeCab's answers."""

cimport cython
from libc.stdint cimport int16_t, int64_t, uint32_t
from libc.string cimport memset

from .block cimport *
from .dictionary cimport *
from .memory cimport reserve, resized, zeroed
from .method cimport Method
from .strings cimport Fixed, Strings

cdef enum:
    # On a very long line, the best path so far is settled at the next place that no word crosses.
    MANY_NODES = 250000
    MOST_NODES = 500000
    RANK_BITS = 24

cdef struct Node:
    int64_t cost       # of the best path through it
    uint32_t previous  # on that path; 0 before the first word
    uint32_t rival     # the next node that ends where it does; 0 after the last
    uint32_t start
    uint32_t end
    uint32_t token
    uint32_t right_id

cdef struct Left:  # a node that ends where the search stands
    int64_t ranked_cost  # its cost, and in the low bits its place among them, to break ties
    uint32_t right_id
    uint32_t node

cdef struct Search:
    Line line
    Buffer* nodes   # node 0 is none, and node 1 is the start
    Buffer* lefts
    size_t left_count
    uint32_t* heads  # for each position, the first node that ends there
    size_t reach


cdef inline Node* nodes_of(const Search* search) noexcept nogil:
    return <Node*>search.nodes.data


cdef inline int add_node(Search* search, Node node) except -1 nogil:
    reserve(search.nodes, sizeof(Node))
    cdef size_t index = search.nodes.size // sizeof(Node)
    node.rival = search.heads[node.end]
    search.heads[node.end] = index
    search.reach = max(search.reach, <size_t>node.end)
    nodes_of(search)[index] = node
    search.nodes.size += sizeof(Node)
    return 0


cdef int restart(Search* search, size_t position, uint32_t right_id) except -1 nogil:
    memset(search.heads + position, 0, (max(search.reach, position) - position + 1) * 4)
    resized(search.nodes, sizeof(Node))
    search.reach = position
    return add_node(search, Node(0, 0, 0, position, position, 0, right_id))


cdef inline int gather_lefts(Search* search, size_t position) except -1 nogil:
    """Side by side, they are quicker to go over for each word that starts here."""
    cdef const Node* nodes = nodes_of(search)
    cdef uint32_t index = search.heads[position]
    cdef Left* lefts = <Left*>resized(search.lefts, search.nodes.size // sizeof(Node) * sizeof(Left))
    cdef size_t count = 0
    while index:
        lefts[count] = Left(nodes[index].cost * (1 << RANK_BITS) + count, nodes[index].right_id, index)
        index = nodes[index].rival
        count += 1
    search.left_count = count
    return 0


@cython.final
cdef class Lattice(Method):
    cdef Dictionary dictionary
    cdef Strings strings
    cdef bint with_features

    def __init__(self, Dictionary dictionary not None, Strings strings, bint features):
        self.dictionary, self.strings, self.with_features = dictionary, strings, features

    cdef int prepare(self, Block block) except -1 nogil:
        block.extend_breaks()
        return block.enable_label(FEATURES) if self.with_features else 0

    cdef int cut(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef size_t line_start = start, atom, last_byte
        memset(block.breaks.data + block.offsets[start], 0, block.offsets[end] - block.offsets[start])
        for atom in range(start, end + 1):
            if atom == end or block.keys[atom] == NEWLINE:
                last_byte = block.offsets[atom]
                if atom > line_start:
                    last_byte -= block.text.data[last_byte - 1] == b"\r"
                    self.analyse(block, block.offsets[line_start], last_byte)
                line_start = atom + 1
        for atom in range(start, end):
            block.cuts[atom] = block.breaks.data[block.offsets[atom]]
        return 0

    cdef inline Node connect(self, const Search* search, uint32_t left_id) noexcept nogil:
        """The best path to a word with this id; the rest of the node is for the caller to fill."""
        cdef const int16_t* costs = self.dictionary.matrix + left_id * self.dictionary.right_ids
        cdef const Left* lefts = <const Left*>search.lefts.data
        cdef int64_t best = 0x7FFFFFFFFFFFFFFF
        cdef size_t i
        for i in range(search.left_count):
            best = min(best, lefts[i].ranked_cost + <int64_t>costs[lefts[i].right_id] * (1 << RANK_BITS))
        return Node(best >> RANK_BITS, lefts[best & (1 << RANK_BITS) - 1].node, 0, 0, 0, 0, 0)

    cdef int analyse(self, Block block, size_t first_byte, size_t last_byte) except -1 nogil:
        cdef Search search
        cdef const uint32_t* string_codes = NULL
        cdef size_t position = 0
        self.dictionary.read_line(block.text.data, first_byte, last_byte, &block.scratch[4], &search.line)
        cdef size_t size = search.line.size
        cdef Fixed fixed = Fixed(size, size, NULL, 0)
        search.nodes, search.lefts, search.reach = &block.scratch[1], &block.scratch[2], 0
        search.heads = <uint32_t*>zeroed(&block.scratch[3], (size + 1) * 4)
        restart(&search, 0, 0)
        if self.strings is not None:
            string_codes = self.strings.encode(&search.line, &block.scratch[0])
            fixed = self.strings.next_fixed(string_codes, 0, size)
        while position < size:
            if not search.heads[position]:
                position += 1
            elif position == fixed.start:
                self.add_string(block, &search, fixed)
                position = fixed.end
                fixed = self.strings.next_fixed(string_codes, position, size)
            elif is_skipped(self.dictionary, &search.line, position):
                step_over(&search, position)
                position += 1
            else:
                self.settle_if_large(block, &search, position)
                self.add_words(&search, position, fixed.start)
                position += 1
        gather_lefts(&search, size)
        return self.write_path(block, &search, self.connect(&search, 0).previous)

    cdef int add_words(self, Search* search, size_t start, size_t limit) except -1 nogil:
        """Last first: among equal costs MeCab prefers the later start, and then the earlier entry."""
        cdef const Token* tokens = self.dictionary.tokens
        cdef Candidate candidates[MOST_CANDIDATES]
        cdef size_t k = self.dictionary.candidates(&search.line, start, limit, candidates), token
        cdef Node node
        gather_lefts(search, start)
        while k:
            k -= 1
            token = candidates[k].first
            while not tokens[token].ends and token - candidates[k].first < 4096:
                token += 1
            token += 1
            while token > candidates[k].first:
                token -= 1
                node = self.connect(search, tokens[token].left_id)
                node.cost += tokens[token].cost
                node.start, node.end, node.token, node.right_id = start, candidates[k].end, token, tokens[token].right_id
                add_node(search, node)
        return 0

    cdef int add_string(self, Block block, Search* search, Fixed fixed) except -1 nogil:
        """All paths meet in a fixed string, so what lies before it is settled."""
        cdef const Token* tokens = self.dictionary.tokens
        cdef size_t k, position = fixed.start
        gather_lefts(search, position)
        self.write_path(block, search, self.connect(search, tokens[fixed.pieces[0].token].left_id).previous)
        for k in range(fixed.count):
            self.write_word(block, &search.line, position, position + fixed.pieces[k].length, fixed.pieces[k].token)
            position += fixed.pieces[k].length
        return restart(search, position, tokens[fixed.pieces[fixed.count - 1].token].right_id)

    cdef inline int settle_if_large(self, Block block, Search* search, size_t position) except -1 nogil:
        if search.nodes.size < (MANY_NODES if search.reach <= position else MOST_NODES) * sizeof(Node):
            return 0
        cdef const Node* nodes = nodes_of(search)
        cdef uint32_t best = search.heads[position], index = best
        while index:
            best = index if nodes[index].cost < nodes[best].cost else best
            index = nodes[index].rival
        self.write_path(block, search, best)
        return restart(search, position, nodes[best].right_id)

    cdef int write_path(self, Block block, const Search* search, uint32_t index) except -1 nogil:
        cdef const Node* nodes = nodes_of(search)
        while index > 1:
            self.write_word(block, &search.line, nodes[index].start, nodes[index].end, nodes[index].token)
            index = nodes[index].previous
        return 0

    cdef int write_word(self, Block block, const Line* line, size_t start, size_t end, size_t token) except -1 nogil:
        """White space inside one of MeCab's words parts it, and each part has its features."""
        cdef Span features
        cdef size_t position
        for position in range(start, end):
            if position == start or kind_of(line.points[position - 1]) == WHITE:
                block.breaks.data[line.offsets[position]] = CUT
                if self.with_features:
                    features = self.dictionary.features(token)
                    block.set_label(FEATURES, line.offsets[position], features.data, features.size)
        return 0


cdef void step_over(Search* search, size_t position) noexcept nogil:
    """The nodes that end before a skipped character now end after it, behind those that already do."""
    cdef uint32_t* tail = &search.heads[position + 1]
    while tail[0]:
        tail = &nodes_of(search)[tail[0]].rival
    tail[0] = search.heads[position]
    search.reach = max(search.reach, position + 1)
