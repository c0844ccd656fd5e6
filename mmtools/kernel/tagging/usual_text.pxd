from mmtools.kernel.core.block cimport Block

cdef int take_usual_text(Block block) except -1 nogil
cdef int take_given_text(Block block) except -1 nogil
cdef bint is_respelled(Block block, size_t start, size_t end) noexcept nogil
