from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.trie.trie cimport Trie, Walk


cdef struct Match:
    size_t start
    size_t end
    size_t node


cdef class UserEntries:
    cdef Trie trie
    cdef bytes tag_text
    cdef const char* tags

    cdef int impose(self, Block block, Method method) except -1 nogil
    cdef int choose(self, Block block) except -1 nogil
    cdef int place(self, Block block, Match match) except -1 nogil
