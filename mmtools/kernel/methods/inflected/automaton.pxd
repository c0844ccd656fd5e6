cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.trie.trie cimport Trie

cdef struct Stem:
    uint32_t lemma  # its place in FormAutomaton.lemmas
    uint16_t state  # where the automaton starts
    int16_t score   # the logarithm of its count
    uint32_t is_last  # of those with its spelling

cdef enum:
    FORM_WINDOW = 255  # one less than the matcher's, since a stem may come after a prefix

cdef struct Form:
    uint16_t start  # in the window
    uint16_t length
    int32_t score
    uint32_t stem
    bint is_counted  # its own count is known, so its score is no estimate

cdef struct Ending:  # a form that is being read
    Form form
    uint32_t state

cdef struct Forms:  # of two with one span, the later takes precedence
    const Form* all
    size_t count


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

    cdef Py_ssize_t start_endings(self, Block block, const uint32_t* keys, size_t width, bint after_prefix) except -1 nogil
    cdef int read_endings(self, Block block, const uint32_t* keys, size_t room, size_t count) except -1 nogil
    cdef const uint32_t* encode(self, Block block, size_t start, size_t end) except NULL nogil
    cdef int find(self, Block block, const uint32_t* codes, size_t start, size_t end, Forms* forms) except -1 nogil
