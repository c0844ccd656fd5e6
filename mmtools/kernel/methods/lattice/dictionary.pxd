cimport cython
from libc.stdint cimport int16_t, uint16_t, uint32_t, uint8_t

from mmtools.kernel.core.block cimport Block, Scratch, StoredRows
from mmtools.kernel.core.memory cimport Buffer, OwnedBuffer, Span, __builtin_prefetch
from mmtools.kernel.core.rows cimport put_features
from mmtools.kernel.methods.lattice.dic_files cimport DicFiles
from mmtools.kernel.methods.lattice.tokens cimport MecabToken
from mmtools.kernel.trie.matches cimport Matches
from mmtools.kernel.trie.spelled cimport Spelling
from mmtools.kernel.trie.trie cimport Trie

cdef enum:
    TILE = 64  # right ids

cdef struct Matrix:  # MeCab's, or a copy in tiles; see costs_before and column_of
    const int16_t* costs
    size_t row_step
    size_t tile_step

cdef struct LatticeLine:  # or several; an item for each character
    const uint8_t* text
    size_t size
    uint32_t* points
    uint32_t* offsets  # and one for the end
    uint32_t* codes
    uint32_t* classes
    bint has_white     # other than LF
    Matches matches
    Buffer* match_memory

cdef struct MecabIds:
    uint16_t left_id
    uint16_t right_id
    uint16_t pos_id

cdef struct Candidate:  # the tokens from `first` on, for the characters up to `end`
    uint32_t end
    uint32_t first

cdef enum:
    CATEGORIES = 0x3FFFF  # the bits of a class for those that a character is in
    CLASS_COUNT = 0xFFFF  # as in MeCab, any later character has the class of the first
    MOST_MATCHES = 255
    MOST_CANDIDATES = MOST_MATCHES + 17
    CATEGORY_SLOTS = 256


@cython.final
cdef class Dictionary:
    cdef Trie trie  # None if all its words are in files
    cdef DicFiles files  # None if there are none
    cdef list held_sections
    cdef const MecabToken* tokens
    cdef size_t token_count
    cdef size_t own_token_count  # later ones are those of the files
    cdef size_t first_unknown, unknown_end  # our own words after these are for the tagger alone
    cdef const uint32_t* feature_offsets
    cdef const uint8_t* feature_text
    cdef size_t feature_bytes
    cdef StoredRows rows  # the same features, if they are stored as rows
    cdef size_t tag_count
    cdef const int16_t* matrix
    cdef readonly size_t right_ids, left_ids
    cdef const uint16_t* mecab_ids  # if ours differ: for each left id, for each right id, and maybe a pos id for each left id
    cdef readonly bint has_mecab_ids, has_pos_ids
    cdef OwnedBuffer new_ids
    cdef OwnedBuffer tiles
    cdef const uint32_t* classes
    cdef uint32_t unknown_tokens[CATEGORY_SLOTS]

    cdef const void* hold(self, section, size_t size) except NULL
    cdef int take_own(self, tokens, feature_offsets, features, unknown, mecab_ids) except -1
    cdef int take_rows(self, tags) except -1
    cdef int check_tokens(self) except -1
    cdef int check_rows(self) except -1
    cdef int take_files(self, files, categories) except -1
    cdef uint32_t entry_spelled(self, Span text) noexcept nogil
    cdef void find_entries(self, const uint8_t* text, Spelling* spellings, size_t count, uint32_t* entries) noexcept nogil
    cdef int match_window(self, LatticeLine* line, size_t start) except -1 nogil
    cdef uint32_t category_of(self, uint32_t point) noexcept nogil
    cdef MecabIds mecab_ids_of(self, size_t token) noexcept nogil
    cdef int matrix_for(self, Block block, Matrix* matrix) except -1 nogil
    cdef int make_tiles(self) except -1
    cdef int read_line(self, const uint8_t* text, size_t start, size_t end, Scratch* scratch, LatticeLine* line) except -1 nogil
    cdef uint32_t unknown_entry(self, uint32_t point, bint if_invoked) noexcept nogil
    cdef size_t candidates(self, LatticeLine* line, size_t start, size_t limit, Candidate* found) except 0 nogil


cdef inline const int16_t* costs_before(Matrix matrix, size_t left_id) noexcept nogil:
    return matrix.costs + left_id * matrix.row_step


cdef inline size_t column_of(Matrix matrix, size_t right_id) noexcept nogil:
    return right_id // TILE * matrix.tile_step + right_id % TILE


cdef inline uint32_t class_of(Dictionary dictionary, uint32_t point) noexcept nogil:
    return dictionary.classes[point if point < CLASS_COUNT else 0]


cdef inline bint is_unknown(Dictionary dictionary, size_t token) noexcept nogil:
    return dictionary.first_unknown <= token < dictionary.unknown_end


cdef inline Span features_of(Dictionary dictionary, size_t token, uint8_t* room) noexcept nogil:
    """Those of a stored row are put together in the room, which has FEATURE_ROOM bytes."""
    if token >= dictionary.own_token_count:
        return dictionary.files.features_of(token)
    if dictionary.rows.tags != NULL:
        return Span(room, put_features(room, &dictionary.rows, token) - room)
    cdef size_t end = min(<size_t>dictionary.feature_offsets[token + 1], dictionary.feature_bytes)
    cdef size_t start = min(<size_t>dictionary.feature_offsets[token], end)
    return Span(dictionary.feature_text + start, end - start)


cdef inline void prefetch_feature_place(Dictionary dictionary, size_t token) noexcept nogil:
    if token < dictionary.own_token_count:
        __builtin_prefetch(dictionary.feature_offsets + token)
    elif token < dictionary.token_count:
        __builtin_prefetch(dictionary.files.source_of(token))


cdef inline void prefetch_features(Dictionary dictionary, size_t token) noexcept nogil:
    if token < dictionary.own_token_count:
        __builtin_prefetch(dictionary.feature_text + dictionary.feature_offsets[token])
    elif token < dictionary.token_count:
        dictionary.files.prefetch_features(token)


cdef inline int check_files(Dictionary dictionary) except -1 nogil:
    return 0 if dictionary.files is None else dictionary.files.check()
