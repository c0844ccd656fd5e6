from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Buffer, OwnedBuffer, Span
from mmtools.kernel.formats.base cimport Writer
from mmtools.kernel.formats.nodes cimport Node
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary


cdef class TemplateWriter(Writer):
    cdef Dictionary dictionary
    cdef object held_texts
    cdef OwnedBuffer steps
    cdef size_t first_steps[5]  # for each Stat, and past the last
    cdef size_t field_count
    cdef bint needs_features, needs_costs, needs_place
    cdef Span edge_features

    cdef int write_nodes(self, Block block, Buffer* output) except -1 nogil
    cdef int write_from_cache(self, Block block, Buffer* output) except -1 nogil
    cdef int write_node(self, Block block, const Node* node, Buffer* output) except -1 nogil
    cdef long long number(self, Block block, const Node* node, int macro) noexcept nogil
