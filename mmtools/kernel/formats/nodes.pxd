# A sentence as MeCab shows it: a node for each word, between one for its start and one for its end.

from libc.stdint cimport int64_t, uint32_t, uint8_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Span
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, MecabIds
from mmtools.kernel.terms.term cimport TermCursor

cdef enum Stat:
    KNOWN, UNKNOWN, SENTENCE_START, SENTENCE_END

cdef struct Node:  # places are in bytes
    uint32_t white_start  # of the white space before it
    uint32_t start
    uint32_t end
    uint32_t entry  # 1 + its token, or 0
    Span features   # NULL for those of its token
    int64_t cost    # of the path so far, once add_costs has run
    Stat stat

cdef int list_line(Block block, Dictionary dictionary, TermCursor* cursor) except -1 nogil
cdef void add_costs(Dictionary dictionary, Node* nodes, size_t count) noexcept nogil
cdef int word_cost(Dictionary dictionary, const Node* node) noexcept nogil
cdef MecabIds ids_of(Dictionary dictionary, const Node* node) noexcept nogil
cdef uint32_t char_type(Dictionary dictionary, const uint8_t* text, const Node* node) noexcept nogil


cdef inline Node* nodes_of(Block block) noexcept nogil:
    return <Node*>block.nodes.data


cdef inline size_t node_count(Block block) noexcept nogil:
    return block.nodes.size // sizeof(Node)
