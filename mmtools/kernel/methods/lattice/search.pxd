cimport cython
from libc.stdint cimport int16_t, uint32_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Buffer
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, LatticeLine
from mmtools.kernel.methods.lattice.strings cimport FixedString, Strings
from mmtools.kernel.methods.lattice.viterbi cimport Graph, Stop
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
    cdef bint with_features, is_exact
    cdef size_t many_nodes

    cdef const Buffer* analyse_word(self, Block block, Word word) except NULL nogil
    cdef const Buffer* analyse_bytes(self, Block block, size_t start, size_t end) except NULL nogil
    cdef int start_search(self, Block block, size_t first_byte, size_t last_byte, LatticeSearch* search) except -1 nogil
    cdef int analyse(self, LatticeSearch* search, size_t position, size_t end) except -1 nogil
    cdef Py_ssize_t lay_out_stretch(self, LatticeSearch* search, size_t position, size_t limit, size_t right_id) except -1 nogil
    cdef inline size_t landing(self, const LatticeLine* line, size_t position, size_t limit) noexcept nogil
    cdef void keep_longest(self, const Graph* graph, Stop stop) noexcept nogil
    cdef Py_ssize_t settle(self, LatticeSearch* search, size_t position, const int16_t* costs) except -1 nogil
    cdef Py_ssize_t add_string(self, LatticeSearch* search, const FixedString* fixed) except -1 nogil
    cdef inline int choose(self, LatticeSearch* search, Chosen word) except -1 nogil
    cdef int write_words(self, Block block, const LatticeSearch* search) except -1 nogil
    cdef inline int write_word(self, Block block, const LatticeLine* line, Chosen word) except -1 nogil
    cdef inline int label_word(self, Block block, size_t byte, size_t token) except -1 nogil
