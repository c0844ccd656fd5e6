"""A dictionary's .dic files, whose tokens are numbered as one and put in our own layout when they are first met.

Threads that meet a word at the same time write the same tokens, the first one last.
"""

cimport cython
from cpython.ref cimport PyObject
from libc.stdint cimport int16_t, uint16_t, uint32_t, uint64_t, uint8_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from mmtools.kernel.core.memory cimport Buffer, Span, __builtin_prefetch, keep_prefetches
from mmtools.kernel.methods.lattice.dic_file cimport GROUP_BITS, DicFile, FileToken
from mmtools.kernel.methods.lattice.tokens cimport LAST, LAST_USEFUL, MOVE_SHIFT, TAKEN, MecabToken
from mmtools.kernel.trie.matches cimport Found

cdef extern from * nogil:
    """
    #define publish(place, value) __atomic_store_n(place, value, __ATOMIC_RELEASE)
    #define published(place) __atomic_load_n(place, __ATOMIC_ACQUIRE)
    """
    void publish(uint64_t* place, uint64_t value)
    uint16_t published(const uint16_t* place)

cdef enum:
    MOST_IN_GROUP = (1 << GROUP_BITS) - 1


cdef inline bint can_win(const FileToken* group, size_t count, size_t own) noexcept nogil:
    """Of the entries with one pair of ids, only the first of the cheapest can."""
    cdef size_t k
    for k in range(count):
        if group[k].left_id == group[own].left_id and group[k].right_id == group[own].right_id:
            if group[k].cost < group[own].cost or group[k].cost == group[own].cost and k < own:
                return False
    return True


@cython.final
cdef class DicFiles:
    """With `has_unknown`, the last file is unk.dic. The tokens are numbered from `first_token` on."""

    def __cinit__(self, files, bint has_unknown, size_t first_token, size_t left_ids, size_t right_ids):
        cdef DicFile file
        self.held_files, self.firsts[0], self.left_ids, self.right_ids = tuple(files), first_token, left_ids, right_ids
        if len(self.held_files) > MOST_FILES:
            raise ValueError("there are too many user dictionaries")
        for file in self.held_files:
            self.files[self.count], self.firsts[self.count + 1] = <PyObject*>file, self.firsts[self.count] + file.token_count
            self.count += 1
        self.word_file_count = self.count - has_unknown
        self.tokens = <MecabToken*>calloc(self.firsts[self.count] + 1, sizeof(MecabToken))  # a page costs nothing until it is used
        if self.tokens == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.tokens)

    cdef uint32_t entry_for(self, size_t file, uint32_t value) noexcept nogil:
        """1 + the first token of a key with this value, or 0."""
        cdef size_t first = self.firsts[file] + (value >> GROUP_BITS), count = value & MOST_IN_GROUP
        if first + count > self.firsts[file + 1]:
            self.damaged_file = file + 1
        elif count:
            if not published(&self.tokens[first].ends) & TAKEN:
                self.take_group(file, first, count)
            return first + 1
        return 0

    cdef void take_group(self, size_t file, size_t first, size_t count) noexcept nogil:
        cdef const FileToken* group = (<DicFile>self.files[file]).tokens + (first - self.firsts[file])
        cdef uint8_t order[MOST_IN_GROUP]
        cdef size_t k, useful = 0, useless = count
        cdef FileToken source
        cdef MecabToken token
        cdef uint64_t bits
        for k in range(count, 0, -1):
            if can_win(group, count, k - 1):
                order[useful] = k - 1
                useful += 1
            else:
                useless -= 1
                order[useless] = k - 1
        for k in range(count, 0, -1):
            source = group[order[k - 1]]
            if source.left_id >= self.left_ids or source.right_id >= self.right_ids or source.feature_place >= (<DicFile>self.files[file]).feature_bytes:
                self.damaged_file, source.left_id, source.right_id = file + 1, 0, 0
            if self.new_left_ids != NULL:
                source.left_id, source.right_id = self.new_left_ids[source.left_id], self.new_right_ids[source.right_id]
            token = MecabToken(source.left_id, source.right_id, source.cost, order[k - 1] - (k - 1) << MOVE_SHIFT)
            token.ends |= TAKEN | LAST_USEFUL * (k == useful) | LAST * (k == count)
            memcpy(&bits, &token, sizeof(bits))
            publish(<uint64_t*>(self.tokens + first + k - 1), bits)

    cdef uint32_t entry_spelled(self, Span text) noexcept nogil:
        """In the first file."""
        return self.entry_for(0, (<DicFile>self.files[0]).value_spelled(text))

    cdef int add_matches(self, const uint8_t* text, const uint32_t* offsets, size_t room, Buffer* memory) except -1 nogil:
        """As DicFile's, file after file, with an entry for each node."""
        cdef size_t file, k, first, end
        cdef Found* found
        for file in range(self.word_file_count):
            first = memory.size // sizeof(Found)
            (<DicFile>self.files[file]).add_matches(text, offsets, room, memory)
            found, end = <Found*>memory.data, memory.size // sizeof(Found)
            for k in range(first, end):
                __builtin_prefetch(self.tokens + min(self.firsts[file] + (found[k].node >> GROUP_BITS), self.firsts[file + 1]))
            for k in range(first, end):
                found[k].node = self.entry_for(file, found[k].node)
        return 0

    cdef inline size_t file_of(self, size_t token, size_t* source) noexcept nogil:
        """`source` becomes the token's number in that file."""
        cdef size_t file = 0
        while token >= self.firsts[file + 1]:
            file += 1
        source[0] = token - self.firsts[file] + (<int16_t>self.tokens[token].ends >> MOVE_SHIFT)
        return file

    cdef const FileToken* source_of(self, size_t token) noexcept nogil:
        cdef size_t source, file = self.file_of(token, &source)
        return (<DicFile>self.files[file]).tokens + source

    cdef Span features_of(self, size_t token) noexcept nogil:
        cdef size_t source, file = self.file_of(token, &source)
        return (<DicFile>self.files[file]).features_of(source)

    cdef void prefetch_features(self, size_t token) noexcept nogil:
        cdef size_t source, file = self.file_of(token, &source)
        cdef size_t place = min(<size_t>(<DicFile>self.files[file]).tokens[source].feature_place, (<DicFile>self.files[file]).feature_bytes)
        __builtin_prefetch((<DicFile>self.files[file]).features + place)
        __builtin_prefetch((<DicFile>self.files[file]).features + place + 64)
        keep_prefetches()

    cdef int check(self) except -1 nogil:
        """Called before any result is shown."""
        if self.damaged_file:
            with gil:
                raise (<DicFile>self.files[self.damaged_file - 1]).error
        return 0
