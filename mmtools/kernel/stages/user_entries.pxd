from libc.stdint cimport uint8_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.trie.trie cimport Trie
from mmtools.kernel.trie.user_trie cimport UserTrie

cdef struct UserMatch:
    size_t start
    size_t end
    size_t node


cdef class UserEntries:
    cdef UserTrie user
    cdef Trie model
    cdef Dictionary dictionary
    cdef bytes held_bound_characters
    cdef const uint8_t* bound_characters

    cdef int impose(self, Block block, Method method, bint guards_letters) except -1 nogil
    cdef bint strands_bound_character(self, Block block, size_t start, size_t end) noexcept nogil
    cdef bint is_listed(self, Block block, size_t start, size_t end) noexcept nogil
    cdef bint is_in_listed_word(self, Block block, size_t atom) noexcept nogil
    cdef bint breaks_listed_word(self, Block block, UserMatch match, size_t previous_end) noexcept nogil
    cdef int choose(self, Block block, bint guards_letters) except -1 nogil
    cdef int place(self, Block block, UserMatch match) except -1 nogil
