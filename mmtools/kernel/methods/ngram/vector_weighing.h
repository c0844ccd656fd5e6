/* Sums the weights of n-grams. */
#include "core/vector.h"

#ifdef MM_VECTORS
/* For each of `count` places, add its short weights and those of the three slots whose fingerprints match to the
 * sums of the six gaps from there on. The gaps that are still open stay in a register, which moves on by one. */
AVX2 size_t sum_ngram_weights(const uint64_t *direct_weights, const uint64_t *const *slots,
                              const uint16_t *fingerprints, size_t count, int16_t *sums) {
    __m128i open = _mm_setzero_si128();
    const __m256i weight_bytes = _mm256_set1_epi64x(0xFFFFFFFFFFFF);
    for (size_t i = 0; i < count; i++, slots += 3, fingerprints += 3) {
        __m256i found = _mm256_setr_epi64x(*slots[0], *slots[1], *slots[2], 0);
        __m256i wanted = _mm256_cvtepu16_epi64(_mm_loadl_epi64((const __m128i *)fingerprints));
        found &= _mm256_cmpeq_epi64(_mm256_srli_epi64(found, 48), wanted) & weight_bytes;
        __m256i pairs = _mm256_add_epi16(_mm256_cvtepi8_epi16(_mm256_castsi256_si128(found)),
                                         _mm256_cvtepi8_epi16(_mm256_extracti128_si256(found, 1)));
        pairs = _mm256_add_epi16(pairs, _mm256_cvtepi8_epi16(LOAD16(direct_weights + 2 * i)));
        open = _mm_add_epi16(open, _mm_add_epi16(_mm256_castsi256_si128(pairs), _mm256_extracti128_si256(pairs, 1)));
        sums[i] += (int16_t)_mm_cvtsi128_si32(open);
        open = _mm_srli_si128(open, 2);
    }
    _mm_storeu_si128((__m128i *)(sums + count), _mm_add_epi16(open, LOAD16(sums + count)));
    return count;
}

#else
#define sum_ngram_weights(...) 0
#endif
