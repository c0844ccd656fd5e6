from libc.stdint cimport int16_t, uint16_t, uint32_t, uint64_t, uint8_t

# A module that uses these calls start_vectors() when imported, and each of them only if has_vectors.
cdef extern from "vector.h" nogil:
    bint has_vectors
    void start_vectors()
    size_t decode_common(const uint8_t* text, size_t position, uint32_t* keys, uint32_t* offsets)
    size_t find_ascii_atoms(const uint8_t* text, size_t position, uint32_t* offsets)
    size_t write_common(
        const uint8_t* text, const uint32_t* offsets, const uint32_t* keys, const uint8_t* cuts, uint8_t** output
    )
    size_t strip_lone_spaces(
        const uint8_t* words, size_t start, size_t end, uint8_t* text, uint8_t* breaks, size_t* length
    )
    size_t skip_common_utf8(const uint8_t* text, size_t start, size_t end)
    size_t sum_ngram_weights(
        const uint64_t* direct_weights, const uint64_t** slots, const uint16_t* fingerprints, size_t count, int16_t* sums
    )
