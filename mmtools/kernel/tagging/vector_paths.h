/* The steps of cheapest_path.pyx, for four choices of a word and four of the word before at a time. */
#pragma once
#include "core/vector.h"

enum { VECTOR_RANK_BITS = 8, MOST_VECTOR_CHOICES = 1 << VECTOR_RANK_BITS };

/* How four choices join their neighbours. The last choice stands in for any that a word lacks. */
typedef struct { uint16_t left_ids[4], right_ids[4], costs[4]; } Four;

typedef struct { const Four *before, *own; uint16_t count_before, count; uint32_t word; } Step;

#ifdef MM_VECTORS
/* For each of four choices, the cheapest way to it from four others, above the rank of the one that it comes from.
 *
 *     paths    0 700 90 90       joins   from 0   10 500 ..     best   10 from 0, 290 from 3, ..
 *                                        from 1  -20  40 ..
 *                                        from 2   60 200 ..  and the same from 3  */
AVX2_INLINE __m128i best_of_sixteen(const int16_t *matrix, size_t row_step, size_t tile_step, const Four *before,
                                    const Four *own, __m128i ranked_paths) {
    const int16_t *rows[4];
    size_t columns[4];
    UNROLLED for (int k = 0; k < 4; k++) {
        rows[k] = matrix + own->left_ids[k] * row_step;
        columns[k] = before->right_ids[k] / 64 * tile_step + before->right_ids[k] % 64;
    }
    __m256i ways[2];
    UNROLLED for (int half = 0; half < 2; half++) {
        size_t a = columns[2 * half], b = columns[2 * half + 1];
        __m128i joins = _mm_setr_epi16(rows[0][a], rows[1][a], rows[2][a], rows[3][a],
                                       rows[0][b], rows[1][b], rows[2][b], rows[3][b]);
        __m256i sources = _mm256_add_epi32(_mm256_setr_epi32(0, 0, 0, 0, 1, 1, 1, 1), INTS(2 * half));
        ways[half] = _mm256_add_epi32(_mm256_slli_epi32(_mm256_cvtepi16_epi32(joins), VECTOR_RANK_BITS),
                                      _mm256_permutevar8x32_epi32(_mm256_castsi128_si256(ranked_paths), sources));
    }
    __m256i best = _mm256_min_epi32(ways[0], ways[1]);
    return _mm_min_epi32(_mm256_castsi256_si128(best), _mm256_extracti128_si256(best, 1));
}

/* The paths that end in four choices, of which the first has this number. Their sources are stored. */
AVX2_INLINE __m128i paths_through(__m128i best, const Four *own, int first, uint16_t *sources) {
    __m128i last_rank = _mm_set1_epi32(MOST_VECTOR_CHOICES - 1), from = _mm_andnot_si128(best, last_rank);
    __m128i costs = _mm_slli_epi32(_mm_cvtepu16_epi32(LOAD8(own->costs)), VECTOR_RANK_BITS);
    _mm_storel_epi64((__m128i *)sources, _mm_packus_epi32(from, from));
    return _mm_add_epi32(best | last_rank, _mm_sub_epi32(costs, _mm_setr_epi32(first, first + 1, first + 2, first + 3)));
}

/* The cost of the first path in each place, without its rank. Costs count from that, so they stay small. */
AVX2_INLINE __m128i first_cost(__m128i paths) {
    return _mm_broadcastd_epi32(paths) & _mm_set1_epi32(-MOST_VECTOR_CHOICES);
}

AVX2 void take_steps(const int16_t *matrix, size_t row_step, size_t tile_step, const Step *steps, size_t count,
                     uint16_t *sources) {
    __m128i stores[2][MOST_VECTOR_CHOICES / 4], *before = stores[0], *paths = stores[1];
    __m128i first = _mm_sub_epi32(_mm_set1_epi32(MOST_VECTOR_CHOICES - 1), _mm_setr_epi32(0, 1, 2, 3));
    for (const Step *step = steps; step < steps + count; sources += step++->count) {
        __m128i best = best_of_sixteen(matrix, row_step, tile_step, step->before, step->own, first), base;
        if (step->count_before <= 4 && step->count <= 4) {
            first = _mm_sub_epi32(paths_through(best, step->own, 0, sources), first_cost(best));
            continue;
        }
        base = first_cost(best);
        for (int to = 0; 4 * to < step->count; to++) {
            if (to) best = best_of_sixteen(matrix, row_step, tile_step, step->before, step->own + to, first);
            for (int from = 1; 4 * from < step->count_before; from++)
                best = _mm_min_epi32(best, best_of_sixteen(matrix, row_step, tile_step, step->before + from,
                                                           step->own + to, before[from]));
            paths[to] = _mm_sub_epi32(paths_through(best, step->own + to, 4 * to, sources + 4 * to), base);
        }
        __m128i *last = paths;
        first = paths[0], paths = before, before = last;
    }
}
#else
#define take_steps(...)
#endif
