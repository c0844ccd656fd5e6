"""Splits the words that a user gave a count of 0, whatever method found them."""

from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memset

from mmtools.kernel.core.block cimport CUT, FROM_USER, IN_RULE, Block, Word, is_white, next_word
from mmtools.kernel.core.memory cimport resized
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.methods.paths cimport UNKNOWN_SCORE
from mmtools.kernel.trie.trie cimport MAX_ENTRY, RULE, Trie, Walk, next_entry, walk_from

cdef enum:
    CONTEXT = 16  # atoms after such a word that are cut again, since its rest may start another word


cdef size_t context_end(Block block, size_t atom) noexcept nogil:
    cdef size_t enough = atom + CONTEXT
    while not (is_white(block.keys[atom]) or block.cuts[atom] & FROM_USER):
        if atom >= enough and block.cuts[atom] & (CUT | IN_RULE) == CUT:
            break
        atom += 1
    return atom


cdef int split_word(Block block, Word word, size_t rest, Method method) except -1 nogil:
    """The method cuts the first piece too, for its labels."""
    cdef size_t limit = context_end(block, word.end)
    method.cut(block, word.start, rest)
    if not block.has_breaks:
        memset(block.cuts + word.start, 0, rest - word.start)
    method.cut(block, rest, limit)
    block.cuts[word.start] = block.cuts[rest] = CUT
    return 0


cdef class RemovedWords:
    """`model` has the model's words, and `log_total` is the logarithm of all their counts."""

    def __init__(self, Trie removed not None, Trie model not None, int log_total):
        self.removed, self.model, self.log_total = removed, model, log_total

    cdef size_t first_piece_end(self, Block block, const uint32_t* removed_codes, Word word) noexcept nogil:
        """On the likeliest path through the model's other words. Of two alike, the longer."""
        cdef int64_t costs[MAX_ENTRY + 1]  # from each place to the end
        cdef uint32_t codes[MAX_ENTRY]
        cdef size_t size = word.end - word.start, place, end = 0
        cdef int64_t cost
        cdef Walk walk
        self.model.encode(block, word.start, word.end, codes - word.start)
        costs[size] = 0
        for place in reversed(range(size)):
            costs[place], end = costs[place + 1] + self.log_total - UNKNOWN_SCORE, place + 1
            walk = walk_from(self.model, codes, place, size)
            while next_entry(&walk):
                cost = costs[walk.end] + self.log_total - (<int64_t>walk.value - 1)
                if walk.value < RULE and cost <= costs[place] and not self.removed.find(removed_codes + word.start, place, walk.end):
                    costs[place], end = cost, walk.end
        return word.start + end

    cdef int split_all(self, Block block, Method method) except -1 nogil:
        cdef uint32_t* codes = <uint32_t*>resized(&block.scratch.removed_codes, block.count * sizeof(uint32_t))
        cdef Word word = Word(0, 0)
        self.removed.encode(block, 0, block.count, codes)
        while word.end < block.count:
            if not next_word(block, &word) or word.end - word.start == 1 or block.cuts[word.start] & FROM_USER:
                continue
            if self.removed.find(codes, word.start, word.end):
                split_word(block, word, self.first_piece_end(block, codes, word), method)
                word.end = word.start  # the lattice may have made a removed word of its first piece
        return 0
