cimport cython
from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.rows cimport TaggedWord
from mmtools.kernel.core.word_table cimport Probe
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary
from mmtools.kernel.tagging.chooser cimport Chooser
from mmtools.kernel.tagging.offers cimport Offers


@cython.final
cdef class OwnRecords:
    cdef Dictionary dictionary
    cdef Offers offers
    cdef Chooser chooser
    cdef size_t most_bytes
    cdef bint follows_lattice

    cdef int prepare(self, Block block) except -1 nogil
    cdef int look_up(
        self, Block block, const TaggedWord* words, uint32_t* misses, size_t count, uint32_t* places
    ) except -1 nogil
    cdef inline size_t kept_entry(self, Block block, const TaggedWord* word) noexcept nogil
    cdef inline int make_probe(self, Block block, const TaggedWord* word, Probe* probe) except -1 nogil
    cdef int meet(
        self, Block block, const TaggedWord* words, const uint32_t* new, size_t count, uint32_t* places
    ) except -1 nogil
    cdef Py_ssize_t add_record(self, Block block, const TaggedWord* word, size_t entry) except -1 nogil
