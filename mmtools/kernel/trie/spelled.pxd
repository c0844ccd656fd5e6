# Finds the entries for many strings at once, by their plain code points.
#
# One walk at a time would wait on memory and mispredict its own end. So all walks take their first
# step, then those still going their second, and so on, with no branch.

from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.characters cimport read_point
from mmtools.kernel.core.memory cimport __builtin_prefetch, invariant
from mmtools.kernel.trie.trie cimport Trie, TrieNode, base_of, code_for, code_of

cdef enum:
    MOST_SPELLINGS = 128

cdef struct Spelling:
    uint32_t place  # in bytes; it moves on as the string is read
    uint32_t end
    uint32_t code   # of the character before place
    uint32_t node   # where that code should lead


cdef inline void read_on(Trie trie, const uint8_t* text, Spelling* spelling, size_t base) noexcept nogil:
    cdef uint32_t point
    spelling.place += read_point(text + spelling.place, &point)
    spelling.code = code_for(trie, point)
    spelling.node = base + spelling.code


cdef inline void find_values(Trie trie, const uint8_t* text, Spelling* spellings, size_t count, uint32_t* values) noexcept nogil:
    """As value_spelled for each. A character must follow each string in the text."""
    cdef uint32_t numbers[MOST_SPELLINGS]
    cdef size_t k, going = count, left
    cdef Spelling spelling
    cdef TrieNode node
    cdef bint fits, is_read
    invariant(count <= MOST_SPELLINGS, "the spellings fit their array")
    for k in range(count):
        numbers[k] = k
        read_on(trie, text, spellings + k, 0)
    while going:
        left, going = going, 0
        for k in range(left):
            spelling = spellings[k]
            node = trie.nodes[spelling.node]
            fits, is_read = code_of(node) == spelling.code, spelling.place >= spelling.end
            values[numbers[k]] = spelling.node & -<uint32_t>(fits & is_read)
            __builtin_prefetch(trie.values + values[numbers[k]])
            spelling.place = min(spelling.place, spelling.end)
            read_on(trie, text, &spelling, base_of(node))
            fits &= not is_read
            __builtin_prefetch(trie.nodes + (spelling.node & -<uint32_t>fits))
            spellings[going], numbers[going] = spelling, numbers[k]
            going += fits
    for k in range(count):
        values[k] = trie.values[values[k]]
