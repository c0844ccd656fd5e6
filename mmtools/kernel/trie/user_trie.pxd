cimport cython
from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport strlen

from mmtools.kernel.core.memory cimport Buffer, Span
from mmtools.kernel.trie.trie cimport RULE, Trie, Walk, next_entry

# An entry's value is the number of its row, above these bits. With neither, it is a word of a tagged rule.
cdef enum:
    IS_OWN = 1    # the user gave it to this call
    IS_ADDED = 2  # the user built it into the model
    ROW_SHIFT = 2

cdef struct UserRow:  # what a user said of an entry; any part may be empty
    Span features
    Span lemma
    Span reading
    Span sound
    bint is_guess  # the row has no tag, so the dictionary's is better than these features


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


cdef inline Span next_part(const char** text) noexcept nogil:
    cdef Span part = Span(<const uint8_t*>text[0], strlen(text[0]))
    text[0] += part.size + 1
    return part


cdef inline UserRow row_for(UserTrie user, uint32_t value) noexcept nogil:
    cdef const char* text = (<const char**>user.rows.data)[value >> ROW_SHIFT]
    cdef UserRow row
    row.is_guess = text[0] == b"?"
    text += 1
    row.features = next_part(&text)
    row.lemma = next_part(&text)
    row.reading = next_part(&text)
    row.sound = next_part(&text)
    return row
