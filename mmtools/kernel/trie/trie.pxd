cimport cython
from libc.stdint cimport uint16_t, uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.characters cimport read_point
from mmtools.kernel.core.memory cimport Span, invariant

# A node, from its high bits down:
#   base   27  a child is at base + its code; no two nodes with children share a base
#   code   21  the code that leads here, which is how a child is known to be one
#   rewind  8  atoms read since the longest entry on the way here ended
#   mask    8  that entry's cuts: bit k is a cut k atoms before its end
# The root's base is 0, and it has a child for every code.
ctypedef uint64_t TrieNode

cdef enum:
    REWIND_SHIFT = 8
    CODE_SHIFT = 16
    BASE_SHIFT = 37
    MAX_CODE = 0x1FFFFF    # marks an empty slot
    MAX_NODES = 0x7FFFFFF
    MAX_ENTRY = 255        # atoms
    LEAF_BASE = 1          # no node has children here
    FIRST_ALIGNMENT = 32   # of the bases of first characters, in a trie that is laid out for the vector lanes
    WORD_MASK = 1
    LONG_RULE = 2          # in place of a mask, for cuts that 8 bits cannot hold
    RULE = 0x40000000      # in a value: the rest is the place of a record in Trie.rules

cdef struct RareCodeSlot:  # of the table for keys beyond the BMP
    uint64_t key
    uint64_t code

cdef struct TrieEntry:
    const uint8_t* cuts  # in atoms from its start
    size_t cut_count
    uint32_t value


@cython.final
cdef class Trie:
    cdef list held_sections
    cdef const uint32_t* plane_codes
    cdef const RareCodeSlot* slots
    cdef size_t slot_count
    cdef const TrieNode* nodes
    cdef size_t node_count
    cdef const uint32_t* values
    cdef const uint8_t* rules
    cdef size_t rules_size

    cdef uint32_t rare_code(self, uint64_t key) noexcept nogil
    cdef void encode(self, Block block, size_t start, size_t end, uint32_t* codes) noexcept nogil
    cdef void encode_with_bases(self, Block block, size_t start, size_t end, const uint32_t* firsts) noexcept nogil
    cdef inline size_t fetch_rare(self, Block block, size_t start, size_t end, uint32_t* atoms) noexcept nogil
    cdef TrieEntry entry(self, size_t index) noexcept nogil
    cdef size_t find(self, const uint32_t* codes, size_t start, size_t end) noexcept nogil


cdef inline size_t base_of(TrieNode node) noexcept nogil:
    return node >> BASE_SHIFT


cdef inline uint32_t code_of(TrieNode node) noexcept nogil:
    return node >> CODE_SHIFT & MAX_CODE


cdef inline size_t rewind_of(TrieNode node) noexcept nogil:
    return node >> REWIND_SHIFT & MAX_ENTRY


cdef inline uint8_t mask_of(TrieNode node) noexcept nogil:
    return <uint8_t>node


cdef inline TrieNode make_node(size_t base, uint32_t code, uint16_t rewind_and_mask) noexcept nogil:
    invariant(base < MAX_NODES and code <= MAX_CODE, "a node's fields fit their bits")
    return <TrieNode>base << BASE_SHIFT | <TrieNode>code << CODE_SHIFT | rewind_and_mask


cdef inline uint32_t code_with_base(TrieNode first) noexcept nogil:
    """A first character's node in 32 bits: its code, and above that its base over FIRST_ALIGNMENT."""
    return base_of(first) // FIRST_ALIGNMENT << 16 | <uint16_t>code_of(first)


cdef inline size_t slot_for(uint64_t key, size_t slot_count) noexcept nogil:
    return (key * 0x9E3779B97F4A7C15ULL >> 32) & (slot_count - 1)


cdef inline uint32_t code_for(Trie trie, uint32_t point) noexcept nogil:
    return trie.plane_codes[point] if point < 0x10000 else trie.rare_code(point)


cdef struct Walk:  # over the entries that start at one place, shortest first
    const TrieNode* nodes
    const uint32_t* values
    const uint32_t* codes
    size_t limit
    size_t base
    size_t end    # of the entry just found
    size_t index  # its node
    uint32_t value


cdef inline Walk walk_from(Trie trie, const uint32_t* codes, size_t start, size_t limit) noexcept nogil:
    return Walk(trie.nodes, trie.values, codes, min(limit, start + MAX_ENTRY), 0, start, 0, 0)


cdef inline bint next_entry(Walk* walk) noexcept nogil:
    cdef TrieNode node
    while walk.end < walk.limit:
        walk.index = walk.base + walk.codes[walk.end]
        node = walk.nodes[walk.index]
        if code_of(node) != walk.codes[walk.end]:
            break
        walk.base = base_of(node)
        walk.end += 1
        if not rewind_of(node):
            walk.value = walk.values[walk.index]
            if walk.value:
                return True
    return False


cdef inline size_t next_candidate(Trie trie, const uint32_t* codes, size_t atom, size_t end) noexcept nogil:
    """Skip the atoms at which no entry can start, with one branch for each."""
    cdef const TrieNode* nodes = trie.nodes
    cdef const uint32_t* values = trie.values
    while atom + 1 < end and not (
        (code_of(nodes[base_of(nodes[codes[atom]]) + codes[atom + 1]]) == codes[atom + 1])
        | (values[codes[atom]] != 0)
    ):
        atom += 1
    return atom


cdef inline uint32_t value_spelled(Trie trie, Span text) noexcept nogil:
    """Of the entry that has just these code points, or 0."""
    cdef size_t place = 0, base = 0, index = 0
    cdef uint32_t point, code
    while place < text.size:
        place += read_point(text.data + place, &point)
        code = code_for(trie, point)
        index = base + code
        if code_of(trie.nodes[index]) != code:
            return 0
        base = base_of(trie.nodes[index])
    return trie.values[index]
