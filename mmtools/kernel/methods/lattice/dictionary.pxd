cimport cython
from libc.stdint cimport int16_t, uint16_t, uint32_t, uint8_t

from mmtools.kernel.core.block cimport Block, Scratch
from mmtools.kernel.core.characters cimport WHITE, kind_of
from mmtools.kernel.core.memory cimport Buffer, OwnedBuffer, Span
from mmtools.kernel.trie.matches cimport Matches
from mmtools.kernel.trie.trie cimport Trie

cdef enum:
    # Entries of one spelling stand together, and those that can be on a best path come first, in the
    # reverse of MeCab's order.
    LAST_USEFUL = 1
    LAST = 2
    RARE = 4  # text hardly ever has the word as this entry, so the tagger does not weigh it

cdef struct MecabToken:
    uint16_t left_id
    uint16_t right_id
    int16_t cost
    uint16_t ends

cdef enum:
    TILE = 64  # right ids

cdef struct Matrix:  # MeCab's, or a copy in tiles; see costs_before and column_of
    const int16_t* costs
    size_t row_step
    size_t tile_step

cdef struct LatticeLine:  # or several; an item for each character
    size_t size
    uint32_t* points
    uint32_t* offsets  # and one for the end
    uint32_t* codes
    uint32_t* classes
    bint has_white     # other than LF
    Matches matches
    Buffer* match_memory

cdef struct Candidate:  # the tokens from `first` on, for the characters up to `end`
    uint32_t end
    uint32_t first

cdef enum:
    CATEGORIES = 0x3FFFF  # the bits of a class for those that a character is in
    MOST_CANDIDATES = 255 + 17


@cython.final
cdef class Dictionary:
    cdef Trie trie
    cdef list held_sections
    cdef const MecabToken* tokens
    cdef size_t token_count
    cdef size_t lattice_token_count  # later words are for the tagger alone
    cdef const uint32_t* feature_offsets
    cdef const uint8_t* feature_text
    cdef size_t feature_bytes
    cdef const int16_t* matrix
    cdef size_t right_ids, left_ids
    cdef OwnedBuffer tiles
    cdef const uint32_t* classes
    cdef const uint32_t* unknown_tokens

    cdef int matrix_for(self, Block block, Matrix* matrix) except -1 nogil
    cdef int make_tiles(self) except -1
    cdef int read_line(self, const uint8_t* text, size_t start, size_t end, Scratch* scratch, LatticeLine* line) except -1 nogil
    cdef uint32_t unknown_entry(self, uint32_t point, bint if_invoked) noexcept nogil
    cdef size_t candidates(self, LatticeLine* line, size_t start, size_t limit, Candidate* found) except 0 nogil


cdef inline const int16_t* costs_before(Matrix matrix, size_t left_id) noexcept nogil:
    return matrix.costs + left_id * matrix.row_step


cdef inline size_t column_of(Matrix matrix, size_t right_id) noexcept nogil:
    return right_id // TILE * matrix.tile_step + right_id % TILE


cdef inline bint is_skipped(Dictionary dictionary, const LatticeLine* line, size_t position) noexcept nogil:
    """MeCab steps over ASCII spaces, and the words on either side connect."""
    return line.classes[position] & dictionary.classes[32] & CATEGORIES and kind_of(line.points[position]) == WHITE


cdef inline Span features_of(Dictionary dictionary, size_t token) noexcept nogil:
    cdef size_t end = min(<size_t>dictionary.feature_offsets[token + 1], dictionary.feature_bytes)
    cdef size_t start = min(<size_t>dictionary.feature_offsets[token], end)
    return Span(dictionary.feature_text + start, end - start)
