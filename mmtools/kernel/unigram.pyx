"""The likeliest path by the lexicon's counts."""

from libc.stdint cimport int64_t

from .block cimport CUT, Block
from .method cimport Method
from .paths cimport UNKNOWN_SCORE, Step, offer, start_path
from .trie cimport Trie, Walk, next_plain_word, walk_from


cdef class Unigram(Method):
    """A word's value in the trie is 1 + the logarithm of its count."""

    cdef int64_t log_total

    def __init__(self, Trie trie not None, int log_total):
        self.trie, self.log_total = trie, log_total

    cdef int cut_stretch(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef size_t size = end - start, i
        cdef Step* steps = start_path(&block.scratch[0], size)
        cdef Walk walk
        for i in range(size):
            offer(steps, i, i + 1, self.log_total - UNKNOWN_SCORE, 0)
            walk = walk_from(self.trie, block.codes + start, i, size)
            while next_plain_word(&walk):
                offer(steps, i, walk.end, self.log_total + 1 - walk.value, 0)
        while size:
            size -= steps[size].length
            block.cuts[start + size] = CUT
        return 0
