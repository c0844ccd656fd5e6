"""The likeliest path by the lexicon's counts."""

from libc.stdint cimport int64_t

from mmtools.kernel.core.block cimport CUT, Block
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.methods.paths cimport Step, length_of, offer_match, start_path
from mmtools.kernel.trie.matches cimport Matches, find_matches
from mmtools.kernel.trie.trie cimport Trie


cdef class Unigram(Method):
    """`log_total` is the scaled logarithm of the sum of all counts."""

    cdef int64_t log_total

    def __init__(self, Trie trie not None, int log_total):
        self.trie, self.log_total = trie, log_total

    cdef int cut_stretch(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef size_t size = end - start, k
        cdef Step* steps = start_path(&block.scratch.path, size)
        cdef Matches matches
        matches.end = 0
        while matches.end < size:
            find_matches(self.trie, block.codes + start, matches.end, size, &block.scratch.matches, &matches)
            for k in range(matches.count):
                offer_match(steps, matches.all[k], self.log_total, 0)
        while size:
            size -= length_of(steps[size])
            block.cuts[start + size] = CUT
        return 0
