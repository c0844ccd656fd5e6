/* Finds the few cuts at which merging may have work. */
#include "core/vector.h"

#ifdef MM_VECTORS
/* True for each of 32 keys that may belong to a family. It is false for white space, hiragana, the usual marks,
 * and each Han character whose low byte no numeral has. For a low byte of 0xAB, `numerals` has
 * bit A % 8 of byte B, or of byte 16 + B if A is 8 or more. */
AVX2_INLINE __m256i may_have_family(const uint32_t *keys, __m256i numerals) {
    __m256i early = _mm256_packus_epi32(LOAD32(keys), LOAD32(keys + 8)), late = _mm256_packus_epi32(LOAD32(keys + 16), LOAD32(keys + 24));
    __m256i low = _mm256_packus_epi16(early & SHORTS(255), late & SHORTS(255));
    __m256i high = _mm256_packus_epi16(_mm256_srli_epi16(early, 8), _mm256_srli_epi16(late, 8));
    __m256i row = _mm256_shuffle_epi8(_mm256_permute4x64_epi64(numerals, 0x44), low & BYTES(0x8F))
        | _mm256_shuffle_epi8(_mm256_permute4x64_epi64(numerals, 0xEE), (low ^ BYTES(0x80)) & BYTES(0x8F));
    __m256i column = _mm256_shuffle_epi8(_mm256_set1_epi64x(0x8040201008040201), _mm256_srli_epi16(low, 4) & BYTES(7));
    __m256i han = bytes_between(high, 0x4E, 0x9F) & _mm256_cmpeq_epi8(row & column, BYTES(0));
    __m256i hiragana = _mm256_cmpeq_epi8(high, BYTES(0x30)) & (bytes_between(low, 0x41, 0x96) | bytes_between(low, 1, 2) | bytes_between(low, 8, 0x11));
    __m256i white = _mm256_cmpeq_epi8(high, BYTES(0)) & bytes_between(low, 0, ' ');
    return _mm256_permutevar8x32_epi32(~(han | hiragana | white), _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

/* A bit for each cut between two atoms that may have a family.
 *     デ|ー|タ|の|3|.|5  ->  0 1 1 0 0 1 1 */
AVX2 void find_candidates(const uint32_t *keys, const uint8_t *cuts, size_t count, const uint8_t *numerals, uint64_t *found) {
    uint64_t last = 0;
    for (size_t atom = 0; atom < count; atom += 64) {
        uint64_t may = top_bits(may_have_family(keys + atom, LOAD32(numerals)), may_have_family(keys + atom + 32, LOAD32(numerals)));
        found[atom / 64] = may & (may << 1 | last) & low_bits(cuts + atom);
        last = may >> 63;
    }
}

/* A bit for each of 64 atoms if it and the next are katakana, with a cut between them.
 *     ム|バ|ッ|ペ|が  ->  1 1 1 0 0 */
AVX2 uint64_t cuts_in_katakana(const uint32_t *keys, const uint8_t *cuts) {
    __m256i halves[2];
    for (int k = 0; k < 2; k++) {
        __m256i places[4];
        for (int n = 0; n < 4; n++) places[n] = _mm256_sub_epi32(LOAD32(keys + 32 * k + 8 * n), INTS(0x30A1));
        halves[k] = bytes_between(narrowed(places[0], places[1], places[2], places[3]), 0, 0x5B);
    }
    uint64_t katakana = top_bits(halves[0], halves[1]);
    return katakana & (katakana >> 1 | (uint64_t)(keys[64] - 0x30A1 < 0x5C) << 63) & low_bits(cuts + 1);
}

#else
#define cuts_in_katakana(...) 0
#define find_candidates(...)
#endif
