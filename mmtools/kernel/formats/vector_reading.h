/* Takes the spaces out of text that is already cut into words. */
#include "core/vector.h"

#ifdef MM_VECTORS
#include "shuffle_tables.h"

AVX2_INLINE uint64_t spaces_at(const uint8_t *words) {
    return top_bits(_mm256_cmpeq_epi8(LOAD32(words), BYTES(' ')), _mm256_cmpeq_epi8(LOAD32(words + 32), BYTES(' ')));
}

/* A byte of 0 or 1 for each of 32 bits. */
AVX2_INLINE __m256i bytes_of_bits(uint32_t bits) {
    __m256i spread = _mm256_shuffle_epi8(INTS(bits), _mm256_setr_epi64x(0, 0x0101010101010101, 0x0202020202020202, 0x0303030303030303));
    return _mm256_min_epu8(spread & _mm256_set1_epi64x(0x8040201008040201), BYTES(1));
}

/* Copy words[start:end] without its lone spaces, 48 bytes at a time, and set a break after each.
 * Needs start >= 2. Returns where it stopped.
 *     "a b  c"  ->  text "ab  c", breaks 0 1 0 0 0 */
AVX2 size_t strip_lone_spaces(const uint8_t *words, size_t start, size_t end, uint8_t *text, uint8_t *breaks, size_t *length) {
    size_t size = *length;
    for (; start + 64 <= end; start += 48) {
        uint64_t spaces = spaces_at(words + start - 2), lone = spaces & ~(spaces << 1) & ~(spaces >> 1);
        uint64_t kept = ~lone >> 2;
        uint8_t after_lone[64];
        __m128i packed[6];
        STORE32(after_lone, bytes_of_bits(lone >> 1));
        STORE32(after_lone + 32, bytes_of_bits(lone >> 33));
        for (int k = 0; k < 6; k++) {
            __m128i both = _mm_unpacklo_epi64(LOAD8(words + start + 8 * k), LOAD8(after_lone + 8 * k));
            __m128i shuffle = LOAD8(KEEP_BYTES[kept >> 8 * k & 255]);
            packed[k] = _mm_shuffle_epi8(both, _mm_unpacklo_epi64(shuffle, _mm_add_epi8(shuffle, _mm_set1_epi8(8))));
        }
        for (int k = 0; k < 6; k++) {
            size_t place = size + _mm_popcnt_u64(_bzhi_u64(kept, 8 * k));
            _mm_storel_epi64((__m128i *)(text + place), packed[k]);
            _mm_storeh_pi((__m64 *)(breaks + place), _mm_castsi128_ps(packed[k]));
        }
        size += _mm_popcnt_u64(_bzhi_u64(kept, 48));
    }
    *length = size;
    return start;
}

#else
#define strip_lone_spaces(...) 0
#endif
