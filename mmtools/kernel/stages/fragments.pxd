from mmtools.kernel.core.block cimport Block

cdef void join_fragments(Block block) noexcept nogil
