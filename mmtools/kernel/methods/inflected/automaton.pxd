cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Buffer
from mmtools.kernel.trie.matches cimport Match, Matches
from mmtools.kernel.trie.trie cimport Trie

cdef struct Stem:
    uint32_t lemma  # its place in FormAutomaton.lemmas
    uint16_t state  # where the automaton starts
    int16_t score   # the logarithm of its count
    uint32_t is_last  # of those with its spelling

cdef struct Form:
    uint32_t end
    int32_t score
    uint32_t stem
    bint is_counted  # its own count is known, so its score is no estimate

cdef struct FormSearch:  # through one stretch
    const uint32_t* keys
    const uint32_t* codes
    size_t limit
    Buffer* found
    Buffer* memory
    Matches stems


@cython.final
cdef class FormAutomaton:
    cdef Trie trie
    cdef list held_sections
    cdef const Stem* stems
    cdef size_t stem_count
    cdef const uint16_t* moves
    cdef const char* lemmas
    cdef const uint32_t* prefixes
    cdef size_t prefix_count

    cdef int add_forms(
        self, const uint32_t* keys, size_t start, Match stem_match, size_t limit, Buffer* found
    ) except -1 nogil
    cdef int find(self, FormSearch* search, size_t start) except -1 nogil
    cdef int start_search(self, Block block, size_t start, size_t end, FormSearch* search) except -1 nogil
