"""The stages that turn a block's text into words."""

from mmtools.kernel.core.atoms cimport BREAK_CLUSTERS, KEEP_RUNS, breaks_from_cuts, cuts_from_breaks, decode
from mmtools.kernel.core.block cimport FROM_USER, Block, is_inside_letters
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.stages.fragments cimport join_fragments
from mmtools.kernel.stages.removed_words cimport RemovedWords
from mmtools.kernel.stages.user_entries cimport UserEntries


cdef void join_letters(Block block) noexcept nogil:
    """A run of other letters is not one atom, since stored models have such entries letter by letter."""
    cdef size_t atom
    for atom in range(block.count):
        if is_inside_letters(block, atom) and not block.cuts[atom] & FROM_USER:
            block.cuts[atom] = 0


cdef class Segment(Stage):
    """Raw text to words. With `for_merging`, the atoms end up as GivenWords would make them."""

    cdef Method method
    cdef UserEntries user
    cdef RemovedWords removed
    cdef bint keep_runs, for_merging, joins_fragments

    def __init__(self, Method method not None, UserEntries user, RemovedWords removed, bint keep_runs, bint for_merging,
                 bint joins_fragments):
        self.joins_fragments = joins_fragments
        self.method, self.user, self.removed = method, user, removed
        self.keep_runs, self.for_merging = keep_runs, for_merging
        self.is_local = method.is_local and keep_runs and user is None and removed is None

    cdef int apply(self, Block block) except -1 nogil:
        decode(block, KEEP_RUNS if self.keep_runs else 0)
        self.method.prepare(block)
        self.method.cut(block, 0, block.count)
        cdef bint guards_letters = self.keep_runs and block.has_other_letters and not block.has_breaks
        if self.user is not None:
            self.user.impose(block, self.method, guards_letters)
        if self.joins_fragments:
            join_fragments(block)
        if self.removed is not None:
            self.removed.split_all(block, self.method)
        if guards_letters:
            join_letters(block)
        self.method.finish(block)
        # A method that may cut inside an atom has written breaks.
        if block.has_breaks or (self.for_merging and not self.keep_runs):
            breaks_from_cuts(block)
            decode(block, KEEP_RUNS if self.for_merging else KEEP_RUNS | BREAK_CLUSTERS)
            cuts_from_breaks(block)
        return 0


cdef class GivenWords(Stage):
    """Takes the breaks that the reader found. One inside a grapheme cluster is dropped."""

    cdef int apply(self, Block block) except -1 nogil:
        block.extend_breaks()
        decode(block, KEEP_RUNS)
        cuts_from_breaks(block)
        return 0
