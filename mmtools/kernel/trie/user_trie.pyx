"""The one trie of a user's entries, as one stage sees it."""

cimport cython
from libc.stdint cimport uint32_t
from libc.stdlib cimport free

from mmtools.kernel.core.memory cimport append
from mmtools.kernel.trie.trie cimport Trie

OWN, ADDED, ROW_STEP = IS_OWN, IS_ADDED, 1 << ROW_SHIFT


@cython.final
cdef class UserTrie:
    """The stage walks the entries that have one of the `origins`, and reads its own text for each of the `rows`.

    A row is ? if it is a guess or else =, and then the parts of a UserRow with NULs between them.
    """

    def __init__(self, Trie trie not None, uint32_t origins, rows=()):
        cdef const char* text
        cdef bytes row
        self.trie, self.origins, self.held_rows = trie, origins, list(rows)
        for row in self.held_rows:
            text = row
            append(&self.rows, &text, sizeof(text))

    def __dealloc__(self):
        free(self.rows.data)
