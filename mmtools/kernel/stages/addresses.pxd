from mmtools.kernel.core.block cimport CUT, FIXED, JOINED, Block

cdef size_t link_end(Block block, size_t atom, size_t start, size_t end, size_t* first) noexcept nogil
cdef void join_terms(Block block, size_t start, size_t end) noexcept nogil
cdef void join_addresses(Block block, size_t start, size_t end) noexcept nogil


cdef inline void join_at(Block block, size_t atom) noexcept nogil:
    if block.cuts[atom] & (CUT | FIXED) == CUT:
        block.cuts[atom] = JOINED


cdef inline void join_all(Block block, size_t start, size_t end) noexcept nogil:
    cdef size_t atom
    for atom in range(start + 1, end):
        join_at(block, atom)
