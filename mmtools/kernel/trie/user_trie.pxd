cimport cython
from libc.stdint cimport uint32_t

from mmtools.kernel.core.memory cimport Buffer
from mmtools.kernel.trie.trie cimport RULE, Trie, Walk, next_entry

# An entry's value is the number of its row, above these bits. With neither, it is a word of a tagged rule.
cdef enum:
    IS_OWN = 1    # the user gave it to this call
    IS_ADDED = 2  # the user built it into the model
    ROW_SHIFT = 2


@cython.final
cdef class UserTrie:
    cdef Trie trie
    cdef uint32_t origins
    cdef list held_rows
    cdef Buffer rows


cdef inline bint next_user_entry(UserTrie user, Walk* walk) noexcept nogil:
    """As next_entry, over those that have one of the origins."""
    while next_entry(walk):
        if (user.trie.entry(walk.index).value if walk.value & RULE else walk.value) & user.origins:
            return True
    return False


cdef inline const char* row_for(UserTrie user, uint32_t value) noexcept nogil:
    return (<const char**>user.rows.data)[value >> ROW_SHIFT]
