cimport cython
from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Buffer
from mmtools.kernel.trie.trie cimport Trie
from mmtools.kernel.trie.user_trie cimport UserTrie


@cython.final
cdef class Subwords:
    cdef Trie model, removed, surnames
    cdef UserTrie user

    cdef int prepare(self, Block block) except -1 nogil
    cdef int add_words_at(self, Block block, size_t start, size_t limit) except -1 nogil
    cdef bint goes_on_with(self, size_t base, const char* ending) noexcept nogil
    cdef size_t stem_end(self, Block block, Word word) noexcept nogil
    cdef uint32_t commonness(self, Block block, Word word) noexcept nogil
    cdef void drop_fragments(self, Block block, Word word) noexcept nogil
    cdef void drop_stray_katakana(self, Block block, Word word) noexcept nogil
    cdef bint is_chinese_name(self, Block block, Word word) noexcept nogil
    cdef const Buffer* inside(self, Block block, Word word) except NULL nogil
    cdef const Buffer* anywhere(self, Block block, Word stretch) except NULL nogil
