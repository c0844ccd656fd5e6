"""Forward-backward over a whole corpus as one lattice, in which a node of its own separates the sentences."""

from libc.math cimport INFINITY, exp, log
from libc.stdint cimport int32_t
from libc.stdlib cimport free

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Buffer, OwnedBuffer, View, append, as_bytes, resized
from mmtools.kernel.methods.lattice.dictionary cimport MOST_CANDIDATES, Candidate, Dictionary, LatticeLine
from mmtools.kernel.methods.lattice.tokens cimport LAST

cdef struct CorpusNode:
    int32_t start
    int32_t end
    int32_t token  # -1 between sentences
    int32_t left_id
    int32_t right_id

cdef struct Range:
    size_t start
    size_t end


def lattice_nodes(Dictionary dictionary not None, list sentences):
    """Five 32-bit numbers for each node, in the order of their starts. Position 0 precedes the first sentence."""
    cdef Block block = Block()
    cdef OwnedBuffer result = OwnedBuffer()
    cdef Buffer* nodes = &result.buffer
    cdef Candidate candidates[MOST_CANDIDATES]
    cdef size_t origin = 1, start, k, token
    cdef CorpusNode node = CorpusNode(0, 1, -1, 0, 0)
    cdef bytes text
    cdef LatticeLine line
    append(nodes, &node, sizeof(node))
    for text in sentences:
        dictionary.read_line(text, 0, len(text), &block.scratch, &line)
        for start in range(line.size):
            for k in range(dictionary.candidates(&line, start, line.size, candidates)):
                for token in range(candidates[k].first, dictionary.token_count):
                    node.start, node.end, node.token = origin + start, origin + candidates[k].end, token
                    node.left_id, node.right_id = dictionary.tokens[token].left_id, dictionary.tokens[token].right_id
                    append(nodes, &node, sizeof(node))
                    if dictionary.tokens[token].ends & LAST:
                        break
        origin += line.size + 1
        node = CorpusNode(origin - 1, origin, -1, 0, 0)
        append(nodes, &node, sizeof(node))
    return as_bytes(nodes)


cdef class Chain:
    """`by_end` lists the nodes in the order of their ends. `right_ids` is the length of a row of pairs."""

    cdef View node_view, order_view
    cdef const CorpusNode* nodes
    cdef const int32_t* by_end
    cdef size_t count, right_ids
    cdef Buffer memory
    cdef double* alphas  # logarithms, with the node's own score
    cdef double* betas   # logarithms, without it
    cdef double* scaled
    cdef double* sums

    def __init__(self, nodes, by_end, size_t right_ids):
        self.node_view, self.order_view, self.right_ids = View(nodes), View(by_end), right_ids
        self.nodes, self.by_end = <const CorpusNode*>self.node_view.data, <const int32_t*>self.order_view.data
        self.count = self.node_view.size // sizeof(CorpusNode)
        self.alphas = <double*>resized(&self.memory, 4 * self.count * sizeof(double))
        self.betas, self.scaled, self.sums = self.alphas + self.count, self.alphas + 2 * self.count, self.alphas + 3 * self.count

    def __dealloc__(self):
        free(self.memory.data)

    def expect(self, scores, pair_weights, node_counts, pair_counts, double sign):
        """Return the logarithm of the sum over all paths, and add `sign` times the expected counts.

        All are arrays of doubles: `scores` has a logarithm for each node, `pair_weights` a factor for each pair.
        """
        cdef View score_view = View(scores), weight_view = View(pair_weights)
        cdef View node_count_view = View(node_counts), pair_count_view = View(pair_counts)
        cdef double* counts = <double*>node_count_view.data
        cdef double total
        cdef size_t i
        with nogil:
            total = self.forward(<const double*>score_view.data, <const double*>weight_view.data)
            self.backward(<const double*>score_view.data, <const double*>weight_view.data, <double*>pair_count_view.data, total, sign)
            for i in range(self.count):
                counts[i] += sign * exp(self.alphas[i] + self.betas[i] - total)
        return total

    cdef double scale_lefts(self, Range lefts) noexcept nogil:
        """Leave the logarithms once a position, so that each edge costs a multiplication only."""
        cdef double highest = -INFINITY
        cdef size_t k
        for k in range(lefts.start, lefts.end):
            highest = max(highest, self.alphas[self.by_end[k]])
        for k in range(lefts.start, lefts.end):
            self.scaled[k] = exp(self.alphas[self.by_end[k]] - highest) if highest > -INFINITY else 0
        return highest

    cdef double forward(self, const double* scores, const double* weights) noexcept nogil:
        cdef Range lefts = Range(0, 0)
        cdef const double* row
        cdef double highest = 0, total
        cdef size_t i, k
        self.alphas[0] = 0
        for i in range(1, self.count):
            if self.nodes[i].start != self.nodes[i - 1].start:
                while self.nodes[self.by_end[lefts.start]].end < self.nodes[i].start:
                    lefts.start += 1
                lefts.end = lefts.start
                while self.nodes[self.by_end[lefts.end]].end == self.nodes[i].start:
                    lefts.end += 1
                highest = self.scale_lefts(lefts)
            row, total = weights + self.nodes[i].left_id * self.right_ids, 0
            for k in range(lefts.start, lefts.end):
                total += self.scaled[k] * row[self.nodes[self.by_end[k]].right_id]
            self.alphas[i] = highest + log(total) + scores[i]
        return self.alphas[self.count - 1]

    cdef void backward(self, const double* scores, const double* weights, double* pair_counts, double total, double sign) noexcept nogil:
        cdef Range rights = Range(self.count, self.count), lefts = Range(self.count - 1, self.count - 1)
        cdef int32_t position
        cdef size_t i
        for i in range(self.count):
            self.betas[i] = -INFINITY
        self.betas[self.count - 1] = 0
        while rights.start > 1:
            rights.end, position = rights.start, self.nodes[rights.start - 1].start
            while self.nodes[rights.start - 1].start == position:
                rights.start -= 1
            lefts.end = lefts.start
            while lefts.start and self.nodes[self.by_end[lefts.start - 1]].end >= position:
                lefts.start -= 1
            self.step_back(lefts, rights, scores, weights, pair_counts, total, sign)

    cdef void step_back(
        self, Range lefts, Range rights, const double* scores, const double* weights, double* pair_counts, double total, double sign
    ) noexcept nogil:
        cdef double highest = -INFINITY, highest_left = self.scale_lefts(lefts), onward, share, edge
        cdef size_t i, k, pair
        for i in range(rights.start, rights.end):
            highest = max(highest, scores[i] + self.betas[i])
        if highest == -INFINITY or highest_left == -INFINITY:
            return
        share = sign * exp(highest + highest_left - total)
        for k in range(lefts.start, lefts.end):
            self.sums[k] = 0
        for i in range(rights.start, rights.end):
            onward = exp(scores[i] + self.betas[i] - highest)
            for k in range(lefts.start, lefts.end):
                pair = self.nodes[i].left_id * self.right_ids + self.nodes[self.by_end[k]].right_id
                edge = weights[pair] * onward
                self.sums[k] += edge
                pair_counts[pair] += share * self.scaled[k] * edge
        for k in range(lefts.start, lefts.end):
            self.betas[self.by_end[k]] = highest + log(self.sums[k])
