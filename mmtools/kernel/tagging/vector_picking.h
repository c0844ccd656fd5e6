/* Sums the weights of a word's features and picks its choice, for weights.pyx. */
#pragma once
#include "core/vector.h"

enum { TEMPLATES_IN_CONTEXT = 7, PICKED_AT_ONCE = 96 };

/* A perfect hash: each group of keys has a pilot that gives its keys slots of their own. A slot has six weights, and
 * above them the low half of its key. There are 256 slots for each unit, and 2^(32 - group_shift) groups. */
typedef struct { const uint64_t *slots; const uint16_t *pilots; uint32_t units, group_shift; } WeightTable;

/* A word with several choices, among the hashes of the names of all the batch's words. */
typedef struct { uint32_t word, word_class; uint64_t prior; } Doubt;

#define TEMPLATE_FACTOR(template) (0x9E3779B1u + 0x3C6EF372u * (uint32_t)(template))
#define KEY_FACTOR 0x85EBCA6Bu
#define PILOT_FACTOR 0xC2B2AE35u

static inline uint32_t feature_key_of(uint32_t template, uint32_t own, uint32_t other) {
    uint32_t key = own * TEMPLATE_FACTOR(template) + other;
    return (key ^ key >> 16) * KEY_FACTOR;
}

static inline uint32_t slot_of_key(uint32_t key, uint32_t pilot, uint32_t units) {
    return ((key ^ pilot) * PILOT_FACTOR >> 12) * units >> 12;
}

#ifdef MM_VECTORS
/* The weights in four slots, where each is its key's, as the sums of two pairs of them. */
AVX2_INLINE __m256i weights_in(__m256i slots, const uint32_t *keys) {
    __m256i halves = _mm256_slli_epi64(_mm256_cvtepu32_epi64(LOAD16(keys)), 48);
    slots &= _mm256_cmpeq_epi64(_mm256_srli_epi64(slots ^ halves, 48), INTS(0));
    return _mm256_add_epi16(_mm256_cvtepi8_epi16(_mm256_castsi256_si128(slots)),
                            _mm256_cvtepi8_epi16(_mm256_extracti128_si256(slots, 1)));
}

/* `names` has two for each word, its own and its usual tag's, and starts with those of the word before the first.
 *
 *     names   に 助詞 | 行った 動詞 | 。 特殊
 *     own     行った 行った 行った 行った class class class
 *     other   に     。     助詞   特殊   助詞  特殊  。  */
AVX2 void pick_by_weights(WeightTable table, const uint32_t *names, const Doubt *doubts, size_t count, uint16_t *picks) {
    uint32_t keys[PICKED_AT_ONCE][8], places[PICKED_AT_ONCE][8];
    __m256i factors = _mm256_setr_epi32(TEMPLATE_FACTOR(0), TEMPLATE_FACTOR(1), TEMPLATE_FACTOR(2), TEMPLATE_FACTOR(3),
                                        TEMPLATE_FACTOR(4), TEMPLATE_FACTOR(5), TEMPLATE_FACTOR(6), 0);
    for (size_t k = 0; k < count; k++) {
        const uint32_t *near = names + 2 * (size_t)doubts[k].word;
        __m256i own = _mm256_blend_epi32(INTS(near[2]), INTS(doubts[k].word_class), 0xF0);
        __m256i other = _mm256_permutevar8x32_epi32(LOAD32(near), _mm256_setr_epi32(0, 4, 1, 5, 1, 5, 4, 4));
        __m256i key = _mm256_add_epi32(_mm256_mullo_epi32(own, factors), other);
        key = _mm256_mullo_epi32(key ^ _mm256_srli_epi32(key, 16), INTS(KEY_FACTOR));
        STORE32(keys[k], key), STORE32(places[k], _mm256_srl_epi32(key, _mm_cvtsi32_si128(table.group_shift)));
    }
    for (size_t k = 0; k < count; k++) {
        const uint16_t *all = table.pilots;
        const uint32_t *at = places[k];
        __m128i pilots = _mm_setr_epi16(all[at[0]], all[at[1]], all[at[2]], all[at[3]], all[at[4]], all[at[5]], all[at[6]], 0);
        __m256i mixed = _mm256_mullo_epi32(LOAD32(keys[k]) ^ _mm256_cvtepu16_epi32(pilots), INTS(PILOT_FACTOR));
        STORE32(places[k], _mm256_srli_epi32(_mm256_mullo_epi32(_mm256_srli_epi32(mixed, 12), INTS(table.units)), 12));
    }
    for (size_t k = 0; k < count; k++) {
        const uint64_t *all = table.slots;
        const uint32_t *at = places[k];
        __m256i sums = _mm256_add_epi16(
            weights_in(_mm256_setr_epi64x(all[at[0]], all[at[1]], all[at[2]], all[at[3]]), keys[k]),
            weights_in(_mm256_setr_epi64x(all[at[4]], all[at[5]], all[at[6]], 0), keys[k] + 4));
        __m128i sum = _mm_add_epi16(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));
        sum = _mm_slli_si128(_mm_add_epi16(sum, _mm_cvtepi8_epi16(LOAD8(&doubts[k].prior))), 2);
        /* The first choice has the weight 0, and the last lane is no choice. */
        __m128i costs = _mm_sub_epi16(_mm_set1_epi16(0x4000), sum) | _mm_setr_epi16(0, 0, 0, 0, 0, 0, 0, -1);
        picks[k] = _mm_extract_epi16(_mm_minpos_epu16(costs), 1);
    }
}
#else
#define pick_by_weights(...)
#endif
