/* Looks n-grams up and sums their weights. table.pxd has the places, the hashes and the slots. */
#include "core/vector.h"

enum { PLACES = 64 };  /* that are taken together */

#ifdef MM_VECTORS
enum { HASHED = 3, WHITE_KIND = 1 };
typedef uint32_t Eight __attribute__((vector_size(32), aligned(4)));
typedef uint64_t Four __attribute__((vector_size(32), aligned(8)));

typedef struct {
    uint32_t slots[HASHED][PLACES];         /* the first of each bucket, for n-grams of 2, 3 and 4 symbols */
    uint32_t fingerprints[HASHED][PLACES];  /* all ones, which no slot has, if an edge is inside the n-gram */
    uint32_t kinds[PLACES];                 /* the direct slot of the four kinds */
    uint32_t open_gaps[PLACES];             /* 0xFF for gap 0, gaps 1 to 3, gap 4 and gap 5, unless it is past an edge */
} LookUps;

AVX2_INLINE Eight first_slots(Eight hashes, uint32_t bucket_count) {
    __m256i even = _mm256_mul_epu32((__m256i)hashes, INTS(bucket_count));
    __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64((__m256i)hashes, 32), INTS(bucket_count));
    return (Eight)_mm256_blend_epi32(_mm256_srli_epi64(even, 32), odd, 0xAA) << 1;
}

AVX2_INLINE void aim_eight(const uint32_t *places, uint32_t bucket_count, LookUps *batch, size_t i) {
    Eight symbols[4], kinds[4];
    for (int k = 0; k < 4; k++) {
        symbols[k] = *(const Eight *)(places + i + k) & 0xFFFF;
        kinds[k] = *(const Eight *)(places + i + k) >> 16;
    }
    Eight ended[HASHED] = {{0}, (Eight)(kinds[1] == WHITE_KIND)};
    ended[2] = ended[1] | (Eight)(kinds[2] == WHITE_KIND);
    Eight pairs = symbols[0] | symbols[1] << 16, hashes = pairs * 0x9E3779B1, prints = pairs * 0xC2B2AE35;
    for (int k = 0; k < HASHED; k++) {
        if (k) {
            hashes = ((hashes ^ hashes >> 15) + symbols[k + 1]) * 0x85EBCA6B;
            prints = (prints + symbols[k + 1]) * 0x27D4EB2F;
        }
        *(Eight *)(batch->slots[k] + i) = first_slots(hashes, bucket_count) & ~ended[k];
        *(Eight *)(batch->fingerprints[k] + i) = prints >> 16 | ended[k];
    }
    Eight later_kinds = (kinds[2] & ~ended[1]) << 8 | (kinds[3] & ~ended[2]) << 12;
    *(Eight *)(batch->kinds + i) = 0x10000 | kinds[0] | kinds[1] << 4 | later_kinds;
    *(Eight *)(batch->open_gaps + i) = ~((Eight)(kinds[0] == WHITE_KIND) >> 24 | (ended[1] & 0xFF0000) | ended[2] << 24);
}

AVX2_INLINE Four direct_slots(const uint64_t *direct, const uint32_t *at, uint32_t mask) {
    return (Four){direct[at[0] & mask], direct[at[1] & mask], direct[at[2] & mask], direct[at[3] & mask]};
}

/* For each of four places, the slot of its bucket that has its fingerprint, or 0. */
AVX2_INLINE Four matching_slots(const uint64_t *slots, const uint32_t *at, const uint32_t *fingerprints) {
    __m256i even = _mm256_set_m128i(LOAD16(slots + at[2]), LOAD16(slots + at[0]));
    __m256i odd = _mm256_set_m128i(LOAD16(slots + at[3]), LOAD16(slots + at[1]));
    Four firsts = (Four)_mm256_unpacklo_epi64(even, odd), seconds = (Four)_mm256_unpackhi_epi64(even, odd);
    Four wanted = (Four)_mm256_cvtepu32_epi64(LOAD16(fingerprints));
    return (firsts & (Four)(firsts >> 48 == wanted)) | (seconds & (Four)(seconds >> 48 == wanted));
}

/* The six weights of each of four places, summed with saturation. */
AVX2_INLINE __m256i weights_of_four(
    const uint32_t *places, const uint64_t *direct, const uint64_t *slots, const LookUps *batch, size_t i
) {
    const __m256i spread = _mm256_setr_epi64x(
        0x8080030201010100, 0x8080070605050504, 0x80800B0A09090908, 0x80800F0E0D0D0D0C);
    __m256i weights = _mm256_adds_epi8(
        (__m256i)direct_slots(direct, places + i, 0xFFFF), (__m256i)direct_slots(direct, batch->kinds + i, ~0U));
    for (int k = 0; k < HASHED; k++) {
        Four found = matching_slots(slots, batch->slots[k] + i, batch->fingerprints[k] + i);
        weights = _mm256_adds_epi8(weights, (__m256i)found);
    }
    return weights & _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(LOAD16(batch->open_gaps + i)), spread);
}

/* Add the weights of four places to the sums of four gaps. Return what they give the gaps after those. */
AVX2_INLINE __m128i add_four(__m256i weights, uint16_t step, __m128i carried, int16_t *sums) {
    __m256i signs = _mm256_cmpgt_epi8(BYTES(0), weights);
    __m256i pairs = _mm256_add_epi16(
        _mm256_unpacklo_epi8(weights, signs), _mm256_slli_si256(_mm256_unpackhi_epi8(weights, signs), 2));
    __m128i early = _mm_add_epi16(carried, _mm256_castsi256_si128(pairs));
    __m128i late = _mm_add_epi16(_mm_srli_si128(early, 4), _mm256_extracti128_si256(pairs, 1));
    __m128i sixteenths = _mm_mullo_epi16(_mm_unpacklo_epi32(early, late), _mm_set1_epi16(step));
    _mm_storel_epi64((__m128i *)sums, _mm_add_epi16(LOAD8(sums), sixteenths));
    return _mm_srli_si128(late, 4);
}

/* Each batch's buckets are asked for while the batch before is summed, so that the memory is never idle.
 * It reads up to 2 * PLACES + 3 places past the count. */
AVX2 void weigh_by_vectors(
    const uint64_t *direct, const uint64_t *slots, uint32_t bucket_count, uint16_t step, const uint32_t *places,
    size_t count, int16_t *sums
) {
    LookUps pair[2], *batch = pair, *next = pair + 1, *spent;
    __m128i carried = _mm_setzero_si128();
    for (size_t i = 0; i < PLACES; i += 8) aim_eight(places, bucket_count, batch, i);
    for (size_t first = 0; first < count; first += PLACES) {
        _Pragma("GCC unroll 1")
        for (size_t i = 0; i < PLACES; i += 8) {
            aim_eight(places + first + PLACES, bucket_count, next, i);
            for (size_t four = i; four < i + 8; four += 4) {
                __m256i weights = weights_of_four(places + first, direct, slots, batch, four);
                carried = add_four(weights, step, carried, sums + first + four);
                for (int k = 0; k < 4 * HASHED; k++) __builtin_prefetch(slots + next->slots[k / 4][four + k % 4]);
            }
        }
        spent = batch, batch = next, next = spent;
    }
}

#else
#define weigh_by_vectors(...)
#endif
