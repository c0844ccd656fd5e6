from libc.stdint cimport uint16_t, uint32_t

cdef struct Branch:  # a node of a linked tree; node 0 is the root, and a parent precedes its children
    uint32_t parent
    uint32_t code
    uint32_t first_child
    uint32_t next_sibling
    uint32_t child_count
    uint32_t base
    uint32_t value
    uint16_t rewind_and_mask  # as in a TrieNode
    float frequency

cdef tuple lay_out(Branch* tree, size_t count, size_t code_count, bint aligns_firsts)
