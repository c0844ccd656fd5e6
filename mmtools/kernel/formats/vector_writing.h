/* Puts spaces between words, by bitmaps. The examples show the text "猫がa b", cut as 猫|が|a b. */
#include "core/vector.h"

#ifdef MM_VECTORS
#include "shuffle_tables.h"

/* At least 56 bits from any place. */
AVX2_INLINE uint64_t bits_from(const uint64_t *bitmap, size_t place) {
    uint64_t bits;
    memcpy(&bits, (const uint8_t *)bitmap + place / 8, 8);
    return bits >> place % 8;
}

/* For each atom, a bit of `spaced` if a space goes before it, and one of `odd` if it is white space that cannot
 * just be copied: any but one byte between two words. With `doubles`, such a byte gets a space too.
 *     spaced 0 1 1 0 0, or with doubles 0 1 1 1 0 */
AVX2 void find_spacing(const uint32_t *keys, const uint32_t *offsets, const uint8_t *cuts, size_t count, int doubles,
                       uint64_t *spaced, uint64_t *odd) {
    uint64_t last_is_white = 1;
    for (size_t atom = 0; atom < count; atom += 64) {
        __m256i first = as_bytes(keys + atom), second = as_bytes(keys + atom + 32);
        uint64_t spaces = top_bits(_mm256_cmpeq_epi8(first, BYTES(' ')), _mm256_cmpeq_epi8(second, BYTES(' ')));
        uint64_t white = spaces | top_bits(bytes_between(first, '\t', '\n'), bytes_between(second, '\t', '\n'));
        uint64_t starts = low_bits(cuts + atom);
        uint64_t after_white = white << 1 | last_is_white, before_white = white >> 1 | (uint64_t)(keys[atom + 64] <= ' ') << 63;
        uint64_t plain = spaces & ~after_white & ~before_white;
        if (plain)
            plain &= top_bits(_mm256_cmpeq_epi8(sizes_of(offsets + atom), BYTES(1)), _mm256_cmpeq_epi8(sizes_of(offsets + atom + 32), BYTES(1)));
        spaced[atom / 64] = (starts & ~white & ~after_white) | (doubles ? plain : 0);
        odd[atom / 64] = spaces & ~plain;
        last_is_white = white >> 63;
    }
}

/* Move each atom's bit to its first byte.
 *     by atom 0 1 1 0 0, starts 100 100 1 1 1  ->  000 100 1 0 0 */
AVX2 void deposit_on_starts(const uint64_t *by_atom, const uint64_t *starts, size_t size, uint64_t *by_byte) {
    for (size_t word = 0, atom = 0; word <= size / 64; word++) {
        uint64_t bits = by_atom[atom / 64] >> atom % 64 | by_atom[atom / 64 + 1] << 1 << (63 - atom % 64);
        by_byte[word] = _pdep_u64(bits, starts[word]);
        atom += _mm_popcnt_u64(starts[word]);
    }
}

/* Copy text[start:end] with a space before each byte that has a bit, and with CR, VT and FF as spaces.
 * Returns the end of the output.
 *     E7 8C AB E3 81 8C 61 20  ->  E7 8C AB 20 E3 81 8C 20 61 20 */
AVX2 uint8_t *copy_spaced(const uint8_t *text, size_t start, size_t end, const uint64_t *spaced, uint8_t *out) {
    for (; start < end; start += 48) {
        size_t size = end - start < 48 ? end - start : 48;
        uint64_t bits = _bzhi_u64(bits_from(spaced, start), size);
        __m256i pairs[3];
        for (int k = 0; k < 3; k++) {
            __m256i bytes = _mm256_permute4x64_epi64(_mm256_castsi128_si256(LOAD16(text + start + 16 * k)), 0x10);
            __m256i shuffle = _mm256_set_m128i(LOAD16(MAKE_ROOM[bits >> (16 * k + 8) & 255]), LOAD16(MAKE_ROOM[bits >> 16 * k & 255]));
            bytes = _mm256_shuffle_epi8(bytes, shuffle);
            pairs[k] = _mm256_blendv_epi8(bytes, BYTES(' '), shuffle | bytes_between(bytes, '\v', '\r'));
        }
        for (int k = 0; k < 6; k++) {
            __m128i eight = k % 2 ? _mm256_extracti128_si256(pairs[k / 2], 1) : _mm256_castsi256_si128(pairs[k / 2]);
            STORE16(out + 8 * k + _mm_popcnt_u64(_bzhi_u64(bits, 8 * k)), eight);
        }
        out += size + _mm_popcnt_u64(bits);
    }
    return out;
}

#else
#define find_spacing(...)
#define deposit_on_starts(...)
#define copy_spaced(...) NULL
#endif
