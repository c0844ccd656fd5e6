cimport cython
from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Buffer
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, LatticeLine
from mmtools.kernel.methods.lattice.strings cimport FixedString, Strings
from mmtools.kernel.methods.lattice.viterbi cimport Graph
from mmtools.kernel.methods.method cimport Method

cdef struct Chosen:  # a word on the best path
    uint32_t start
    uint32_t end
    uint32_t token

cdef struct LatticeSearch:
    LatticeLine line
    Graph graph
    Buffer* chosen
    const FixedString* fixed  # the next string


@cython.final
cdef class Lattice(Method):
    cdef Dictionary dictionary
    cdef Strings strings
    cdef bint with_features

    cdef const Buffer* analyse_word(self, Block block, Word word) except NULL nogil
    cdef int start_search(self, Block block, size_t first_byte, size_t last_byte, LatticeSearch* search) except -1 nogil
    cdef int analyse(self, LatticeSearch* search, size_t position, size_t end) except -1 nogil
    cdef int add_words(self, LatticeSearch* search, size_t start, size_t limit) except -1 nogil
    cdef int add_string(self, LatticeSearch* search, const FixedString* fixed) except -1 nogil
    cdef inline int settle_if_large(self, LatticeSearch* search, size_t position) except -1 nogil
    cdef inline int choose(self, LatticeSearch* search, Chosen word) except -1 nogil
    cdef int choose_path(self, LatticeSearch* search, size_t index) except -1 nogil
    cdef int write_words(self, Block block, const LatticeSearch* search) except -1 nogil
    cdef inline int write_word(self, Block block, const LatticeLine* line, Chosen word) except -1 nogil
