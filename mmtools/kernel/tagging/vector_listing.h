/* Finds where words start and end, for listing_words.pyx. */
#pragma once
#include "core/vector.h"

#ifdef MM_VECTORS
/* A bit for each of 64 atoms that is a blank, an LF, and after a cut.
 *
 *     atoms    猫 が _ 走 る LF
 *     blanks   0  0  1 0  0  0
 *     ends     0  0  0 0  0  1
 *     cuts     1  1  0 1  0  0  */
AVX2 void mark_atoms(const uint32_t *keys, const uint8_t *cuts, uint64_t *blanks, uint64_t *ends, uint64_t *cut) {
    __m256i first = as_bytes(keys), second = as_bytes(keys + 32);
    *blanks = top_bits(_mm256_cmpeq_epi8(first, BYTES(' ')) | _mm256_cmpeq_epi8(first, BYTES('\t')),
                       _mm256_cmpeq_epi8(second, BYTES(' ')) | _mm256_cmpeq_epi8(second, BYTES('\t')));
    *ends = top_bits(_mm256_cmpeq_epi8(first, BYTES('\n')), _mm256_cmpeq_epi8(second, BYTES('\n')));
    *cut = low_bits(cuts);
}
#else
#define mark_atoms(...)
#endif
