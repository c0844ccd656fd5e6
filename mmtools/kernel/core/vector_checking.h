/* One pass over the input that checks its UTF-8, looks for byte-order marks and counts its lines. */
#include "core/vector.h"

#ifdef MM_VECTORS
/* Nonzero for each byte that is at least this. */
AVX2_INLINE __m256i at_least(__m256i bytes, int least) {
    return _mm256_subs_epu8(bytes, BYTES(least - 1));
}

/* Pass over valid UTF-8 that needs no closer look, and add its LFs to `lines`. Needs start >= 3.
 * It stops, 32 bytes at a time, at a fault, at a lead byte that restricts the next (C0, C1, E0, ED and
 * from F0 on), and at EF BB. Returns where.
 *     E7 8C AB 0A  passes      E7 8C 0A  stops      EF BB BF  stops */
AVX2 size_t skip_common_utf8(const uint8_t *text, size_t start, size_t end, size_t *lines) {
    size_t count = 0;
    for (; start + 32 <= end; start += 32) {
        __m256i bytes = LOAD32(text + start), before = LOAD32(text + start - 1);
        __m256i expected = at_least(before, 0xC0) | at_least(LOAD32(text + start - 2), 0xE0)
            | at_least(LOAD32(text + start - 3), 0xF0);
        __m256i agree = _mm256_cmpeq_epi8(expected, _mm256_setzero_si256()) ^ _mm256_cmpgt_epi8(BYTES(0xC0), bytes);
        __m256i rare = at_least(before, 0xF0) | _mm256_cmpeq_epi8(before, BYTES(0xE0))
            | _mm256_cmpeq_epi8(before, BYTES(0xED)) | _mm256_cmpeq_epi8(before & BYTES(0xFE), BYTES(0xC0));
        __m256i mark = _mm256_cmpeq_epi8(before, BYTES(0xEF)) & _mm256_cmpeq_epi8(bytes, BYTES(0xBB));
        __m256i stops = ~agree | rare | mark;
        if (!_mm256_testz_si256(stops, stops)) break;
        count += _mm_popcnt_u32(_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, BYTES('\n'))));
    }
    *lines += count;
    return start;
}

#else
#define skip_common_utf8(...) 0
#endif
