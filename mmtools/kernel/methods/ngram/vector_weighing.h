/* Looks n-grams up and sums their weights, four places to a vector. table.pxd has the hash and the slots. */
#include "core/vector.h"

enum { PLACES = 64, HASHED = 3 };  /* taken together; and the n-grams of several symbols at each */

#ifdef MM_VECTORS
typedef uint64_t Four __attribute__((vector_size(32), aligned(8)));

AVX2_INLINE Four scaled(Four hashes, uint64_t range) {
    return (Four)_mm256_mul_epu32((__m256i)(hashes >> 32), _mm256_set1_epi64x(range)) >> 32;
}

/* For each length in turn, the hash of the n-gram at each place, and its group.
 *     a b c d e f g  ->  abcd bcde cdef defg, ..., abc bcd cde def, ..., ab bc cd de, ... */
AVX2 void hash_ngrams(const uint16_t *symbols, uint64_t group_count, uint64_t *hashes, uint64_t *groups) {
    const __m256i spread = _mm256_setr_epi64x(0x0706050403020100, 0x0908070605040302, 0x0B0A090807060504, 0x0D0C0B0A09080706);
    for (size_t i = 0; i < PLACES; i += 4) {
        Four keys = (Four)_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(LOAD16(symbols + i)), spread);
        for (size_t k = 0; k < HASHED; k++) {
            Four hash = (keys & ~0ULL >> 16 * k) * 0x9E3779B97F4A7C15ULL;
            *(Four *)(hashes + k * PLACES + i) = hash ^ hash >> 32;
            *(Four *)(groups + k * PLACES + i) = scaled(hash, group_count);
        }
    }
}

/* Mix each hash with its pilot, which gives way to the index of its slot. */
AVX2 void aim_at_slots(uint64_t slot_count, uint64_t *hashes, uint64_t *pilots) {
    for (size_t k = 0; k < HASHED * PLACES; k += 4) {
        Four hash = (*(Four *)(hashes + k) ^ *(Four *)(pilots + k)) * 0xD6E8FEB86659FD93ULL;
        *(Four *)(hashes + k) = hash;
        *(Four *)(pilots + k) = scaled(hash, slot_count);
    }
}

/* The six weights of each of four slots, as numbers of 16 bits: places 0 and 2 in one vector, 1 and 3 in the other. */
AVX2_INLINE void add_widened(Four slots, __m256i totals[2]) {
    __m256i weights = (__m256i)(slots & 0xFFFFFFFFFFFF), signs = _mm256_cmpgt_epi8(BYTES(0), weights);
    totals[0] = _mm256_add_epi16(totals[0], _mm256_unpacklo_epi8(weights, signs));
    totals[1] = _mm256_add_epi16(totals[1], _mm256_unpackhi_epi8(weights, signs));
}

/* Add each place's weights to the sums of the six gaps from there on: those of its hashed slots whose fingerprints
 * match, and the two that are `given` after their indices, which always count. A place whose symbol is 0xFFFF adds nothing.
 * The gaps that are still open stay in a register, which moves on by two. */
AVX2 void sum_weights(const uint16_t *symbols, const uint64_t *slots, const uint64_t *hashes, const uint64_t *given, int16_t *sums) {
    __m128i open = _mm_setzero_si128();
    for (size_t i = 0; i < PLACES; i += 4) {
        Four counts = (Four)((Four)_mm256_cvtepu16_epi64(LOAD8(symbols + i)) != 0xFFFF);
        __m256i totals[2] = {BYTES(0), BYTES(0)};
        for (size_t k = 0; k < HASHED + 2; k++) {
            const uint64_t *at = given + k * PLACES + i;
            Four found = (k < HASHED ? (Four){slots[at[0]], slots[at[1]], slots[at[2]], slots[at[3]]} : *(Four *)at) & counts;
            if (k < HASHED) found &= (Four)(found >> 48 == (*(Four *)(hashes + k * PLACES + i) >> 16 & 0xFFFF));
            add_widened(found, totals);
        }
        __m256i pairs = _mm256_add_epi16(totals[0], _mm256_slli_si256(totals[1], 2));
        __m128i early = _mm_add_epi16(open, _mm256_castsi256_si128(pairs));
        __m128i late = _mm_add_epi16(_mm_srli_si128(early, 4), _mm256_extracti128_si256(pairs, 1));
        _mm_storel_epi64((__m128i *)(sums + i), _mm_add_epi16(LOAD8(sums + i), _mm_unpacklo_epi32(early, late)));
        open = _mm_srli_si128(late, 4);
    }
    STORE16(sums + PLACES, _mm_add_epi16(open, LOAD16(sums + PLACES)));
}

#else
#define hash_ngrams(...)
#define aim_at_slots(...)
#define sum_weights(...)
#endif
