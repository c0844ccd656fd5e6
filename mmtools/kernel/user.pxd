from .block cimport Block, Word
from .method cimport Method
from .stage cimport Stage
from .trie cimport Trie, Walk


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
