/* Tries each word's first slot, for record_table.pyx. */
#pragma once
#include "core/vector.h"

enum { CHECK_BITS = 8, HEAD = 16, WORDS_IN_MASK = 64 };

/* Of a word's first HEAD bytes, with zeros past its end, and its size. */
static inline uint32_t hash_of_head(uint64_t low, uint64_t high, size_t size) {
    return ((low ^ low >> 29) * 0x9E3779B97F4A7C15ull + (high + size) * 0xD6E8FEB86659FD93ull) >> 32;
}

#ifdef MM_VECTORS
/* Give each word the place that its first slot has, and return a bit for each whose record that is not.
 * A word is four numbers, of which the first two are its first atom and its end.
 *
 *     text     走った。…        record    …走った|9|…        same bytes  1111111110…  */
AVX2 uint64_t try_first_slots(const uint8_t *text, const uint32_t *offsets, const uint32_t *words, size_t count,
                              const uint32_t *slots, size_t first_slots, const uint8_t *records, uint32_t *places) {
    static const uint8_t MASKS[2 * HEAD] = {255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255};
    uint32_t starts[WORDS_IN_MASK], sizes[WORDS_IN_MASK];
    uint64_t doubts = 0;
    for (size_t k = 0; k < count; k++) {
        size_t start = offsets[words[4 * k]], size = offsets[words[4 * k + 1]] - start;
        __m128i head = LOAD16(text + start) & LOAD16(MASKS + HEAD - (size < HEAD ? size : HEAD));
        starts[k] = start, sizes[k] = size;
        places[k] = hash_of_head(_mm_cvtsi128_si64(head), _mm_extract_epi64(head, 1), size) * first_slots >> 32;
        __builtin_prefetch(slots + places[k]);
    }
    for (size_t k = 0; k < count; k++) {
        size_t place = slots[places[k]] >> CHECK_BITS;
        places[k] = place;
        __builtin_prefetch(records + 4 * place - 8), __builtin_prefetch(records + 4 * place + 32);
    }
    for (size_t k = count; k--;) {
        const uint8_t *record = records + 4 * (size_t)places[k];
        __m256i same = _mm256_cmpeq_epi8(LOAD32(text + starts[k]), LOAD32(record - record[0]));
        doubts = 2 * doubts + ((_tzcnt_u32(~_mm256_movemask_epi8(same)) < sizes[k]) | (record[0] != sizes[k]));
    }
    return doubts;
}
#else
#define try_first_slots(...) 0
#endif
