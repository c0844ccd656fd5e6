/* What the vector routines share. They are for x86-64 with AVX2, and are called only if has_vectors.
 *
 * Each has a portable twin in the module that calls it, and the tests hold the two equal.
 * All may read and write up to SLACK bytes past the end of a buffer. */
#pragma once
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__x86_64__) && defined(__GNUC__)
#define MM_VECTORS
#include <immintrin.h>
#define AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt"), unused)) static
#define AVX2_INLINE __attribute__((always_inline)) AVX2 inline
#define UNROLLED _Pragma("GCC unroll 8")
#define processor_has_vectors() (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))

#define LOAD8(address) _mm_loadl_epi64((const __m128i *)(address))
#define LOAD16(address) _mm_loadu_si128((const __m128i *)(address))
#define LOAD32(address) _mm256_loadu_si256((const __m256i *)(address))
#define STORE16(address, value) _mm_storeu_si128((__m128i *)(address), value)
#define STORE32(address, value) _mm256_storeu_si256((__m256i *)(address), value)
#define INTS(value) _mm256_set1_epi32(value)
#define SHORTS(value) _mm256_set1_epi16((short)(value))
#define BYTES(value) _mm256_set1_epi8((char)(value))

/* The top bit of each of 64 bytes. */
AVX2_INLINE uint64_t top_bits(__m256i first, __m256i second) {
    return (uint32_t)_mm256_movemask_epi8(first) | (uint64_t)(uint32_t)_mm256_movemask_epi8(second) << 32;
}

/* The lowest bit of each of 64 bytes. */
AVX2_INLINE uint64_t low_bits(const uint8_t *bytes) {
    return top_bits(_mm256_slli_epi16(LOAD32(bytes), 7), _mm256_slli_epi16(LOAD32(bytes + 32), 7));
}

/* 32 numbers as bytes, in their order. One that is too large becomes 127. */
AVX2_INLINE __m256i narrowed(__m256i a, __m256i b, __m256i c, __m256i d) {
    __m256i bytes = _mm256_packs_epi16(_mm256_packs_epi32(a, b), _mm256_packs_epi32(c, d));
    return _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

AVX2_INLINE __m256i as_bytes(const uint32_t *numbers) {
    return narrowed(LOAD32(numbers), LOAD32(numbers + 8), LOAD32(numbers + 16), LOAD32(numbers + 24));
}

/* The sizes of 32 atoms. */
AVX2_INLINE __m256i sizes_of(const uint32_t *offsets) {
    __m256i sizes[4];
    for (int k = 0; k < 4; k++) sizes[k] = _mm256_sub_epi32(LOAD32(offsets + 8 * k + 1), LOAD32(offsets + 8 * k));
    return narrowed(sizes[0], sizes[1], sizes[2], sizes[3]);
}

AVX2_INLINE __m256i bytes_between(__m256i bytes, int first, int last) {
    return _mm256_cmpgt_epi8(BYTES(last - first + 1 - 128), _mm256_add_epi8(bytes, BYTES(128 - first)));
}

AVX2_INLINE __m256i shorts_between(__m256i shorts, int first, int last) {
    return _mm256_cmpgt_epi16(SHORTS(last - first + 1 - 0x8000), _mm256_add_epi16(shorts, SHORTS(0x8000 - first)));
}

/* A bit for each of 64 keys that is beyond the BMP. */
AVX2 uint64_t rare_keys(const uint32_t *keys) {
    __m256i planes[8];
    for (int k = 0; k < 8; k++) planes[k] = _mm256_cmpgt_epi32(LOAD32(keys + 8 * k), INTS(0xFFFF));
    return top_bits(narrowed(planes[0], planes[1], planes[2], planes[3]), narrowed(planes[4], planes[5], planes[6], planes[7]));
}

#else
#define processor_has_vectors() 0
#define rare_keys(...) 0
#endif
