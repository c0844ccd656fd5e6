"""Bigram Viterbi over a MeCab dictionary's lattice, with MeCab's answers."""

cimport cython
from libc.stdint cimport int16_t, uint32_t, uint8_t
from libc.string cimport memset

from mmtools.kernel.core.block cimport CUT, FEATURES, NEWLINE, Block, Word, add_label
from mmtools.kernel.core.characters cimport WHITE, kind_of
from mmtools.kernel.core.memory cimport Buffer, Span, __builtin_prefetch, append, reserve, resized, zeroed
from mmtools.kernel.core.rows cimport FEATURE_ROOM
from mmtools.kernel.methods.lattice.arrivals cimport NEVER, Arrival
from mmtools.kernel.methods.lattice.dictionary cimport (
    CATEGORIES, MOST_CANDIDATES, Candidate, Dictionary, LatticeLine, check_files, class_of, column_of, costs_before,
    features_of, prefetch_feature_place, prefetch_features,
)
from mmtools.kernel.methods.lattice.strings cimport LOOK_AHEAD, FixedString, Piece, Strings, fixed_strings
from mmtools.kernel.methods.lattice.tokens cimport MecabToken
from mmtools.kernel.methods.lattice.viterbi cimport (
    LAST_RANK, Graph, Link, Run, Stop, best_arrival, end_of, lay_out, open_stop, search_stops,
)
from mmtools.kernel.methods.method cimport Method

cdef enum:
    # On a very long line, the best path so far is settled at the next place that no word crosses.
    MANY_NODES = 250000
    MANY_EXACT_NODES = 15000000
    EXTRA_NODES = 250000  # after that, anywhere. With MOST_HOMOGRAPHS, this keeps a node's number within its rank's bits


@cython.final
cdef class Lattice(Method):
    """With `features`, each word is labelled with those of its entry.

    If it `is_exact`, it steps over just what MeCab does, and holds a far longer text in one lattice.
    """

    def __init__(self, Dictionary dictionary not None, Strings strings, bint features, bint is_exact=False):
        self.dictionary, self.strings, self.with_features, self.is_exact = dictionary, strings, features, is_exact
        self.many_nodes = MANY_EXACT_NODES if is_exact else MANY_NODES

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
        return check_files(self.dictionary)

    cdef const Buffer* analyse_word(self, Block block, Word word) except NULL nogil:
        return self.analyse_bytes(block, block.offsets[word.start], block.offsets[word.end])

    cdef const Buffer* analyse_bytes(self, Block block, size_t start, size_t end) except NULL nogil:
        """The best path through these alone, last piece first, with starts and ends in bytes."""
        cdef LatticeSearch search
        cdef Chosen* piece
        cdef size_t k
        self.start_search(block, start, end, &search)
        self.analyse(&search, 0, search.line.size)
        for k in range(search.chosen.size // sizeof(Chosen)):
            piece = <Chosen*>search.chosen.data + k
            piece.start, piece.end = search.line.offsets[piece.start], search.line.offsets[piece.end]
        return search.chosen

    cdef int start_search(self, Block block, size_t first_byte, size_t last_byte, LatticeSearch* search) except -1 nogil:
        cdef Graph* graph = &search.graph
        self.dictionary.read_line(block.text.data, first_byte, last_byte, &block.scratch, &search.line)
        self.dictionary.matrix_for(block, &graph.matrix)
        graph.entries, graph.links, graph.runs = &block.scratch.lattice_entries, &block.scratch.lattice_links, &block.scratch.lattice_runs
        graph.stops, graph.arrivals = &block.scratch.lattice_stops, &block.scratch.lattice_arrivals
        graph.heads = <uint32_t*>zeroed(&block.scratch.lattice_heads, (search.line.size + 1) * 4)
        search.chosen = &block.scratch.best_path
        search.fixed = fixed_strings(self.strings, &search.line, &block.scratch.fixed_strings, &block.scratch.string_codes)
        return 0

    cdef int analyse(self, LatticeSearch* search, size_t position, size_t end) except -1 nogil:
        """All paths meet in a fixed string, so the stretch before it is settled."""
        cdef size_t right_id = 0, limit, left_id
        search.chosen.size = 0
        while position < end:
            while search.fixed.start < position:
                search.fixed += 1
            limit = search.fixed.start if search.fixed.start < search.fixed.end <= end else end
            if position == limit:
                position, right_id = search.fixed.end, self.add_string(search, search.fixed)
                continue
            left_id = 0 if limit == end else self.dictionary.tokens[self.strings.pieces[search.fixed.first].token].left_id
            position = self.lay_out_stretch(search, position, limit, right_id)
            right_id = self.settle(search, position, costs_before(search.graph.matrix, left_id) if position == limit else NULL)
        return 0

    cdef inline size_t landing(self, const LatticeLine* line, size_t position, size_t limit) noexcept nogil:
        """MeCab steps over what is classed with the ASCII space, and the words on either side connect."""
        cdef uint32_t before = class_of(self.dictionary, 32)
        while (line.has_white or self.is_exact) and position < limit and line.classes[position] & before & CATEGORIES:
            if self.is_exact:
                before = line.classes[position]
            elif kind_of(line.points[position]) != WHITE:
                break
            position += 1
        return position

    cdef Py_ssize_t lay_out_stretch(self, LatticeSearch* search, size_t position, size_t limit, size_t right_id) except -1 nogil:
        """After a word with this id. Return where it ends, which is at `limit` unless it has grown too large."""
        cdef Graph* graph = &search.graph
        cdef Candidate candidates[MOST_CANDIDATES]
        cdef size_t k, end
        cdef Stop* stop
        graph.reach = position = self.landing(&search.line, position, limit)
        graph.runs.size = graph.stops.size = graph.arrivals.size = 0
        graph.node_count = graph.heads[position] = 1
        (<MecabToken*>resized(graph.entries, sizeof(MecabToken))).right_id = right_id
        resized(graph.links, sizeof(Link))
        while position < limit:
            if graph.heads[position]:
                if graph.node_count >= self.many_nodes + EXTRA_NODES * (graph.reach > position):
                    break
                reserve(graph.stops, 0)
                stop = <Stop*>(graph.stops.data + graph.stops.size)
                open_stop(graph, position, stop)
                # Last first: among equal costs MeCab prefers the later start, and then the earlier entry.
                for k in range(self.dictionary.candidates(&search.line, position, limit, candidates), 0, -1):
                    end = candidates[k - 1].end
                    lay_out(graph, self.dictionary, position, end, self.landing(&search.line, end, limit), candidates[k - 1].first)
                stop.node_end = graph.node_count
                graph.stops.size += sizeof(Stop)
            position += 1
        return position

    cdef void keep_longest(self, const Graph* graph, Stop stop) noexcept nogil:
        """Where a word can take in some of the last white space, MeCab ends with no shorter one."""
        cdef Arrival* arrivals = <Arrival*>graph.arrivals.data
        cdef size_t k, longest = 0
        for k in range(stop.first_arrival, stop.arrival_end):
            longest = max(longest, end_of(graph, arrivals[k]))
        for k in range(stop.first_arrival, stop.arrival_end):
            if end_of(graph, arrivals[k]) < longest:
                arrivals[k].ranked_cost = NEVER

    cdef Py_ssize_t settle(self, LatticeSearch* search, size_t position, const int16_t* costs) except -1 nogil:
        """Choose the path that ends here, before a word with these costs, and return its last right id."""
        cdef Graph* graph = &search.graph
        cdef const MecabToken* entries = <const MecabToken*>graph.entries.data
        cdef const Link* links = <const Link*>graph.links.data
        cdef Stop last = Stop(0, 0, 0)
        cdef Run run
        cdef size_t place, node, reach = max(graph.reach, position)
        for place in range(reach + 1, position, -1):  # words that cross a forced end need room too
            open_stop(graph, place - 1, &last)
        (<Arrival*>graph.arrivals.data)[0] = Arrival(LAST_RANK, column_of(graph.matrix, entries[0].right_id))
        search_stops(graph)
        memset(graph.heads + position, 0, 4 * (reach + 1 - position))
        if self.is_exact and position == search.line.size:
            self.keep_longest(graph, last)
        node = best_arrival(graph, last, costs)
        cdef size_t right_id = entries[node].right_id
        while node:
            run = (<const Run*>graph.runs.data)[links[node].run]
            self.choose(search, Chosen(run.start, run.end, run.first_token + node - run.first_node))
            node = links[node].landing
        return right_id

    cdef Py_ssize_t add_string(self, LatticeSearch* search, const FixedString* fixed) except -1 nogil:
        """Return its last right id."""
        cdef const MecabToken* tokens = self.dictionary.tokens
        cdef const Piece* pieces = self.strings.pieces
        cdef size_t piece = fixed.first, position = fixed.start, end
        __builtin_prefetch(pieces + fixed[LOOK_AHEAD].first)
        __builtin_prefetch(tokens + pieces[fixed[1].first].token)
        __builtin_prefetch(tokens + pieces[min(<size_t>fixed[1].first + 1, self.strings.piece_count - 1)].token)
        while position < fixed.end and piece < self.strings.piece_count:
            end = min(position + max(pieces[piece].length, 1U), <size_t>fixed.end)  # even if damaged
            self.choose(search, Chosen(position, end, pieces[piece].token))
            position, piece = end, piece + 1
        return tokens[pieces[piece - 1].token].right_id

    cdef inline int choose(self, LatticeSearch* search, Chosen word) except -1 nogil:
        if self.with_features:
            prefetch_feature_place(self.dictionary, word.token)
        return append(search.chosen, &word, sizeof(word))

    cdef int write_words(self, Block block, const LatticeSearch* search) except -1 nogil:
        cdef const Chosen* words = <const Chosen*>search.chosen.data
        cdef size_t k, count = search.chosen.size // sizeof(Chosen)
        for k in range(count if self.with_features else 0):
            prefetch_features(self.dictionary, words[k].token)
        for k in range(count, 0, -1):
            self.write_word(block, &search.line, words[k - 1])
        return 0

    cdef inline int write_word(self, Block block, const LatticeLine* line, Chosen word) except -1 nogil:
        """White space inside one of MeCab's words separates it, and each part has its features."""
        cdef size_t position
        for position in range(word.start, word.end if line.has_white else word.start + 1):
            if position == word.start or kind_of(line.points[position - 1]) == WHITE:
                block.breaks.data[line.offsets[position]] = CUT
                if self.with_features:
                    self.label_word(block, line.offsets[position], word.token)
        return 0

    cdef inline int label_word(self, Block block, size_t byte, size_t token) except -1 nogil:
        """Features that lie whole in the dictionary need no copy."""
        reserve(&block.label_text, FEATURE_ROOM)
        cdef uint8_t* room = block.label_text.data + block.label_text.size
        cdef Span features = features_of(self.dictionary, token, room)
        if features.data != room:
            return add_label(block, FEATURES, byte, features.data, features.size, token + 1)
        add_label(block, FEATURES, byte, NULL, features.size, token + 1)
        block.label_text.size += features.size
        return 0
