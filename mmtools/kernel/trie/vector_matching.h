/* Longest matching in many lanes at once. It is `step` of longest.pyx, eight lanes to a vector.
 *
 * A trie with fewer than 65,535 codes has in the low half of a node its code, rewind and mask, and in the
 * high half its base. A lane's state is laid out as that low half, with the code that the lane wants next. */
#include "core/vector.h"

enum { VECTOR_LANES = 128, STEPS = 16, GROUP = 32, BASE_SHIFT_IN_HALF = 5, FIRST_ALIGNMENT_BITS = 5 };

typedef struct {
    uint32_t slots[VECTOR_LANES];  /* of the node to look at */
    uint32_t states[VECTOR_LANES];
    uint32_t positions[VECTOR_LANES];  /* of the atom that it must have */
} __attribute__((aligned(64))) VectorLanes;

#ifdef MM_VECTORS
#include "shuffle_tables.h"

typedef struct { __m256i low, high; } Halves;

AVX2_INLINE __m256i broadcast_pair(const uint32_t *pairs, size_t index) {
    uint64_t pair;
    memcpy(&pair, pairs + 2 * index, 8);
    return _mm256_set1_epi64x(pair);
}

/* Eight pairs of numbers, by their indices. Broadcasts and blends are quicker than a gather.
 *     (a A) (b B) (c C) ...  ->  low a b c ..., high A B C ... */
AVX2_INLINE Halves load_pairs(const uint32_t *pairs, const uint32_t *indices) {
    __m256 fours[2];
    for (int k = 0; k < 2; k++) {
        const volatile uint32_t *at = indices + 2 * k;  /* or the compiler would extract them from a vector */
        __m256i early = _mm256_blend_epi32(broadcast_pair(pairs, at[0]), broadcast_pair(pairs, at[1]), 0xCC);
        __m256i late = _mm256_blend_epi32(broadcast_pair(pairs, at[4]), broadcast_pair(pairs, at[5]), 0xCC);
        fours[k] = _mm256_castsi256_ps(_mm256_blend_epi32(early, late, 0xF0));
    }
    return (Halves){_mm256_castps_si256(_mm256_shuffle_ps(fours[0], fours[1], 0x88)),
                    _mm256_castps_si256(_mm256_shuffle_ps(fours[0], fours[1], 0xDD))};
}

/* Eight numbers that need not be aligned, by their indices. */
AVX2_INLINE __m256i load_eight(const uint8_t *numbers, const volatile uint32_t *indices) {
    __m256i each[8];
    for (int k = 0; k < 8; k++) {
        uint32_t number;
        memcpy(&number, numbers + 4 * (size_t)indices[k], 4);
        each[k] = INTS(number);
    }
    __m256i early = _mm256_blend_epi32(_mm256_blend_epi32(each[0], each[1], 0x02), _mm256_blend_epi32(each[2], each[3], 0x08), 0x0C);
    __m256i late = _mm256_blend_epi32(_mm256_blend_epi32(each[4], each[5], 0x20), _mm256_blend_epi32(each[6], each[7], 0x80), 0xC0);
    return _mm256_blend_epi32(early, late, 0xF0);
}

AVX2_INLINE void prefetch_four(const uint64_t *nodes, const volatile uint32_t *slots) {
    for (int k = 0; k < 4; k++) __builtin_prefetch(nodes + slots[k]);
}

/* A lane whose node has its code goes on, and keeps that node. Any other logs where its longest entry ended,
 * with that entry's mask, and steps back to there; its node becomes WORD_MASK and -1. */
AVX2_INLINE Halves follow_or_end(const uint64_t *nodes, VectorLanes *lanes, size_t lane, uint32_t **log) {
    Halves node = load_pairs((const uint32_t *)nodes, lanes->slots + lane);
    __m256i state = LOAD32(lanes->states + lane);
    __m256i failed = _mm256_cmpgt_epi32(_mm256_srli_epi32(node.low ^ state, 16), _mm256_setzero_si256());
    __m256i rewind = _mm256_srli_epi32(state, 8) & INTS(255) & failed;
    __m256i position = _mm256_max_epi32(_mm256_sub_epi32(LOAD32(lanes->positions + lane), rewind), _mm256_setzero_si256());
    STORE32(lanes->positions + lane, position);
    unsigned which = _mm256_movemask_ps(_mm256_castsi256_ps(failed));
    __m256i ended = _mm256_slli_epi32(position, 8) | (state & INTS(255));
    STORE32(*log, _mm256_permutevar8x32_epi32(ended, _mm256_cvtepu8_epi32(LOAD8(KEEP_BYTES[which]))));
    *log += _mm_popcnt_u32(which);
    return (Halves){_mm256_blendv_epi8(node.low & INTS(0xFFFF), INTS(1), failed), node.high | failed};
}

/* One load that straddles two atoms gives this atom's base as a first character, and the next atom's code.
 *     (code base) (code base)  ->  low: the first's base, high: the second's code */
AVX2_INLINE void aim_at_next(const uint32_t *firsts, VectorLanes *lanes, size_t lane, Halves node, __m256i last_slot) {
    __m256i next = load_eight((const uint8_t *)firsts + 2, lanes->positions + lane);
    __m256i first_base = _mm256_slli_epi32(next & INTS(0xFFFF), FIRST_ALIGNMENT_BITS);
    __m256i base = _mm256_blendv_epi8(_mm256_srli_epi32(node.high, BASE_SHIFT_IN_HALF), first_base, _mm256_cmpeq_epi32(node.high, INTS(-1)));
    __m256i slot = _mm256_add_epi32(base, _mm256_srli_epi32(next, 16));
    STORE32(lanes->slots + lane, _mm256_min_epu32(slot, last_slot));  /* even if the model is damaged */
    STORE32(lanes->states + lane, _mm256_blend_epi16(node.low, next, 0xAA));
    STORE32(lanes->positions + lane, _mm256_add_epi32(LOAD32(lanes->positions + lane), INTS(1)));
}

/* A store whose address comes from a load stalls the loads after it. So the steps leave the marks to this,
 * which loads eight before it stores any.
 *     0x0501 0x0703  ->  marks[5] = 1, marks[7] = 3 */
AVX2_INLINE void mark_from_log(uint32_t *log, size_t count, uint8_t *marks) {
    STORE32(log + count, INTS(0));
    for (size_t first = 0; first < count; first += 8) {
        uint32_t ended[8];
        UNROLLED for (size_t k = 0; k < 8; k++) ended[k] = ((volatile uint32_t *)log)[first + k];
        UNROLLED for (size_t k = 0; k < 8; k++) marks[ended[k] >> 8] = ended[k];
    }
}

/* STEPS steps for each of `count` lanes, a multiple of GROUP. While one group steps, the nodes for the one before
 * are asked for, a few at a time. `firsts` has code_with_base for each atom. */
AVX2 void step_vector_lanes(VectorLanes *lanes, size_t count, const uint64_t *nodes, size_t last,
                            const uint32_t *firsts, uint8_t *marks) {
    _Alignas(32) uint32_t log[STEPS * VECTOR_LANES + 8];
    uint32_t *logged = log;
    __m256i last_slot = INTS(last);
    size_t before = count - GROUP;
    for (int step = 0; step < STEPS; step++)
        for (size_t group = 0; group < count; before = group, group += GROUP) {
            Halves kept[GROUP / 8];
            UNROLLED for (size_t k = 0; k < GROUP; k += 8) {
                kept[k / 8] = follow_or_end(nodes, lanes, group + k, &logged);
                prefetch_four(nodes, lanes->slots + before + k / 2);
            }
            UNROLLED for (size_t k = 0; k < GROUP; k += 8) {
                prefetch_four(nodes, lanes->slots + before + GROUP / 2 + k / 2);
                aim_at_next(firsts, lanes, group + k, kept[k / 8], last_slot);
            }
        }
    mark_from_log(log, logged - log, marks);
}

#else
#define step_vector_lanes(...)
#endif
