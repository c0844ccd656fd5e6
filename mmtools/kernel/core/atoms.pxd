from mmtools.kernel.core.block cimport Block

cdef enum:
    KEEP_RUNS = 1       # a run of Latin letters or of digits is one atom, up to a break
    BREAK_CLUSTERS = 2  # a break divides a grapheme cluster too

cdef int decode(Block block, int options) except -1 nogil
cdef void cuts_from_breaks(Block block) noexcept nogil
cdef int breaks_from_cuts(Block block) except -1 nogil
