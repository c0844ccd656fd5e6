"""What every way of segmenting provides."""

from libc.string cimport memset

from mmtools.kernel.core.block cimport CUT, Block, stretch_end
from mmtools.kernel.core.memory cimport invariant
from mmtools.kernel.trie.trie cimport Trie


cdef class Method:
    """Immutable, so threads share it; all that changes is in the Block."""

    def __init__(self, Trie trie not None):
        self.trie = trie

    cdef int prepare(self, Block block) except -1 nogil:
        """Called once for a block, before any cut."""
        return 0

    cdef int cut(self, Block block, size_t start, size_t end) except -1 nogil:
        """Write block.cuts[start:end], looking at no atom outside them.

        A method overrides this, or only cut_stretch.
        """
        cdef size_t stop
        invariant(start <= end <= block.count, "a method cuts within its block")
        memset(block.cuts + start, 0, end - start)
        while start < end:
            block.cuts[start] = CUT
            stop = stretch_end(block, start, end)
            if stop > start:
                if self.trie is not None:
                    self.trie.encode(block, start, stop, block.codes)
                self.cut_stretch(block, start, stop)
            start = max(stop, start + 1)
        return 0

    cdef int cut_stretch(self, Block block, size_t start, size_t end) except -1 nogil:
        """Add the cuts inside a stretch that has no white space. If the method has a trie, its codes are ready."""
        with gil:
            raise NotImplementedError

    cdef int finish(self, Block block) except -1 nogil:
        """Called once for a block, when the user's entries are in place."""
        return 0
