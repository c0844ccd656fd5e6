"""Bigram Viterbi over a MeCab dictionary's lattice, with MeCab's answers."""

cimport cython
from libc.stdint cimport uint16_t, uint32_t
from libc.string cimport memset

from mmtools.kernel.core.block cimport CUT, FEATURES, NEWLINE, Block, LabelText, Word, add_label
from mmtools.kernel.core.characters cimport WHITE, kind_of
from mmtools.kernel.core.memory cimport Buffer, Span, __builtin_prefetch, append, zeroed
from mmtools.kernel.methods.lattice.dictionary cimport (
    LAST, LAST_USEFUL, MOST_CANDIDATES, Candidate, Dictionary, LatticeLine, MecabToken, features_of, is_skipped,
)
from mmtools.kernel.methods.lattice.strings cimport LOOK_AHEAD, FixedString, Piece, Strings, fixed_strings
from mmtools.kernel.methods.lattice.viterbi cimport (
    Graph, LatticeNode, Left, add_word, best_before, gather_lefts, nodes_of, restart, step_over,
)
from mmtools.kernel.methods.method cimport Method

cdef enum:
    # On a very long line, the best path so far is settled at the next place that no word crosses.
    MANY_NODES = 250000
    MOST_NODES = 500000
    MOST_HOMOGRAPHS = 4096  # with MOST_NODES, keeps a node's index within its rank's bits


@cython.final
cdef class Lattice(Method):
    """With `features`, each word is labelled with those of its entry."""

    def __init__(self, Dictionary dictionary not None, Strings strings, bint features):
        self.dictionary, self.strings, self.with_features = dictionary, strings, features

    cdef int prepare(self, Block block) except -1 nogil:
        block.has_label[<int>FEATURES] |= self.with_features
        return block.extend_breaks()

    cdef int cut(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef size_t line_start = 0, position, atom
        cdef LatticeSearch search
        memset(block.breaks.data + block.offsets[start], 0, block.offsets[end] - block.offsets[start])
        self.start_search(block, block.offsets[start], block.offsets[end], &search)
        cdef const uint32_t* points = search.line.points
        for position in range(search.line.size + 1):
            if position == search.line.size or points[position] == NEWLINE:
                if position > line_start:
                    self.analyse(&search, line_start, position - (points[position - 1] == b"\r"))
                    self.write_words(block, &search)
                line_start = position + 1
        for atom in range(start, end):
            block.cuts[atom] = block.breaks.data[block.offsets[atom]]
        return 0

    cdef const Buffer* analyse_word(self, Block block, Word word) except NULL nogil:
        """The best path through this word alone, last piece first, with starts and ends in bytes."""
        cdef LatticeSearch search
        cdef Chosen* piece
        cdef size_t k
        self.start_search(block, block.offsets[word.start], block.offsets[word.end], &search)
        self.analyse(&search, 0, search.line.size)
        for k in range(search.chosen.size // sizeof(Chosen)):
            piece = <Chosen*>search.chosen.data + k
            piece.start, piece.end = search.line.offsets[piece.start], search.line.offsets[piece.end]
        return search.chosen

    cdef int start_search(self, Block block, size_t first_byte, size_t last_byte, LatticeSearch* search) except -1 nogil:
        cdef Graph* graph = &search.graph
        cdef size_t ids = self.dictionary.right_ids + 1
        self.dictionary.read_line(block.text.data, first_byte, last_byte, &block.scratch, &search.line)
        if block.scratch.lattice_lefts.size != ids * (sizeof(Left) + 2):
            zeroed(&block.scratch.lattice_lefts, ids * (sizeof(Left) + 2))
        graph.lefts = <Left*>block.scratch.lattice_lefts.data
        graph.places = <uint16_t*>(graph.lefts + ids)
        graph.matrix, graph.right_ids = self.dictionary.matrix, self.dictionary.right_ids
        graph.nodes, graph.reach = &block.scratch.lattice_nodes, 0
        graph.heads = <uint32_t*>zeroed(&block.scratch.lattice_heads, (search.line.size + 1) * 4)
        search.chosen = &block.scratch.best_path
        search.fixed = fixed_strings(self.strings, &search.line, &block.scratch.fixed_strings, &block.scratch.string_codes)
        return 0

    cdef int analyse(self, LatticeSearch* search, size_t position, size_t end) except -1 nogil:
        cdef Graph* graph = &search.graph
        search.chosen.size = 0
        restart(graph, position, 0)
        while position < end:
            while search.fixed.start < position:
                search.fixed += 1
            if not graph.heads[position]:
                position += 1
            elif position == search.fixed.start and search.fixed.end <= end:
                self.add_string(search, search.fixed)
                position = search.fixed.end
            elif is_skipped(self.dictionary, &search.line, position):
                step_over(graph, position)
                position += 1
            else:
                self.settle_if_large(search, position)
                self.add_words(search, position, min(search.fixed.start, end) if search.fixed.start > position else end)
                position += 1
        return self.choose_path(search, best_before(graph, end, 0))

    cdef int add_words(self, LatticeSearch* search, size_t start, size_t limit) except -1 nogil:
        """Last first: among equal costs MeCab prefers the later start, and then the earlier entry."""
        cdef const MecabToken* tokens = self.dictionary.tokens
        cdef Candidate candidates[MOST_CANDIDATES]
        cdef size_t k = self.dictionary.candidates(&search.line, start, limit, candidates), token
        gather_lefts(&search.graph, start)
        cdef Graph graph = search.graph  # a copy that no store can touch stays in registers
        while k:
            k -= 1
            search.graph.reach = max(search.graph.reach, <size_t>candidates[k].end)
            for token in range(candidates[k].first, candidates[k].first + MOST_HOMOGRAPHS):
                add_word(&graph, start, candidates[k].end, tokens, token)
                if tokens[token].ends & (LAST_USEFUL | LAST):
                    break
        return 0

    cdef int add_string(self, LatticeSearch* search, const FixedString* fixed) except -1 nogil:
        """All paths meet in a fixed string, so what lies before it is settled."""
        cdef const MecabToken* tokens = self.dictionary.tokens
        cdef const Piece* pieces = self.strings.pieces
        cdef size_t piece = fixed.first, position = fixed.start, end
        __builtin_prefetch(pieces + fixed[LOOK_AHEAD].first)
        __builtin_prefetch(tokens + pieces[fixed[1].first].token)
        __builtin_prefetch(tokens + pieces[min(<size_t>fixed[1].first + 1, self.strings.piece_count - 1)].token)
        if search.graph.nodes.size > 2 * sizeof(LatticeNode):
            self.choose_path(search, best_before(&search.graph, position, tokens[pieces[piece].token].left_id))
        while position < fixed.end and piece < self.strings.piece_count:
            end = min(position + max(pieces[piece].length, 1U), <size_t>fixed.end)  # even if damaged
            self.choose(search, Chosen(position, end, pieces[piece].token))
            position, piece = end, piece + 1
        return restart(&search.graph, fixed.end, tokens[pieces[piece - 1].token].right_id)

    cdef inline int settle_if_large(self, LatticeSearch* search, size_t position) except -1 nogil:
        cdef Graph* graph = &search.graph
        if graph.nodes.size < (MANY_NODES if graph.reach <= position else MOST_NODES) * sizeof(LatticeNode):
            return 0
        cdef const LatticeNode* nodes = nodes_of(graph)
        cdef uint32_t best = graph.heads[position], index = best
        while index:
            best = index if nodes[index].cost < nodes[best].cost else best
            index = nodes[index].next_at_end
        self.choose_path(search, best)
        return restart(graph, position, nodes[best].right_id)

    cdef inline int choose(self, LatticeSearch* search, Chosen word) except -1 nogil:
        if self.with_features:
            __builtin_prefetch(self.dictionary.feature_offsets + word.token)
        return append(search.chosen, &word, sizeof(word))

    cdef int choose_path(self, LatticeSearch* search, size_t index) except -1 nogil:
        cdef const LatticeNode* nodes = nodes_of(&search.graph)
        while index > 1:
            self.choose(search, Chosen(nodes[index].start, nodes[index].end, nodes[index].token))
            index = nodes[index].previous
        return 0

    cdef int write_words(self, Block block, const LatticeSearch* search) except -1 nogil:
        cdef const Chosen* words = <const Chosen*>search.chosen.data
        cdef size_t k, count = search.chosen.size // sizeof(Chosen)
        cdef Span features
        for k in range(count * self.with_features):  # features lie far apart, so all are asked for first
            features = features_of(self.dictionary, words[k].token)
            __builtin_prefetch(features.data)
            __builtin_prefetch(features.data + features.size)
        for k in range(count):
            self.write_word(block, &search.line, words[k])
        return 0

    cdef inline int write_word(self, Block block, const LatticeLine* line, Chosen word) except -1 nogil:
        """White space inside one of MeCab's words separates it, and each part has its features."""
        cdef Span features
        cdef size_t position
        for position in range(word.start, word.end if line.has_white else word.start + 1):
            if position == word.start or kind_of(line.points[position - 1]) == WHITE:
                block.breaks.data[line.offsets[position]] = CUT
                if self.with_features:
                    features = features_of(self.dictionary, word.token)
                    add_label(block, LabelText(features.data, 0, features.size, word.token + 1, line.offsets[position], FEATURES))
        return 0
