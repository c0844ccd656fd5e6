/* From UTF-8 to atoms, with no branch. What these cannot judge they only flag, and atoms.pyx mends it.
 *
 * The examples show the text "猫ab é", whose bytes are E7 8C AB 61 62 20 C3 A9. */
#include "core/vector.h"

#ifdef MM_VECTORS
#include "shuffle_tables.h"

#define BITS_WHERE(test) ({ __m256i bytes = first, low = test; bytes = second; top_bits(low, test); })

/* Of the bits of one class, those whose byte comes after another of it. `before` holds the last 64. */
AVX2_INLINE uint64_t following(uint64_t bits, uint64_t *before) {
    uint64_t found = bits & (bits << 1 | *before >> 63);
    *before = bits;
    return found;
}

/* Set a bit for each byte that starts a character, but not inside a run of spaces, or with `keeps_runs`
 * of ASCII letters or digits up to a break. False if some lead byte lacks its followers, or has too many.
 *     E7 8C AB 61 62 20 C3 A9  ->  1 0 0 1 0 1 1 0 */
AVX2 int find_starts(const uint8_t *text, size_t size, const uint8_t *breaks, int keeps_runs, uint64_t *starts) {
    uint64_t letters = 0, digits = 0, spaces = 0, owed = 0, faults = 0, runs_kept = keeps_runs ? ~0ULL : 0;
    for (size_t place = 0; place < size; place += 64) {
        __m256i first = LOAD32(text + place), second = LOAD32(text + place + 32);
        uint64_t two = BITS_WHERE(bytes) & BITS_WHERE(_mm256_slli_epi16(bytes, 1));
        uint64_t three = two & BITS_WHERE(_mm256_slli_epi16(bytes, 2));
        uint64_t four = three & BITS_WHERE(_mm256_slli_epi16(bytes, 3));
        uint64_t followers = BITS_WHERE(bytes) ^ two;
        faults |= followers ^ (two << 1 | three << 2 | four << 3 | owed);
        owed = two >> 63 | three >> 62 | four >> 61;
        uint64_t in_run = following(BITS_WHERE(bytes_between(bytes | BYTES(32), 'a', 'z')), &letters)
            | following(BITS_WHERE(bytes_between(bytes, '0', '9')), &digits);
        if (breaks) in_run &= ~low_bits(breaks + place);
        in_run = (in_run & runs_kept) | following(BITS_WHERE(_mm256_cmpeq_epi8(bytes, BYTES(' '))), &spaces);
        starts[place / 64] = ~(followers | in_run);
    }
    starts[size / 64] = size % 64 ? _bzhi_u64(starts[size / 64], size % 64) : 0;
    return !(faults | owed);
}

/* The character at each of 32 bytes, as if one started there: 0 unless it has one byte, or three from E1 on.
 *     E7 8C AB 61 62 20 C3 A9  ->  732B 0 0 0061 0062 0020 0 0
 * `points[0]` has those of bytes 0 to 7 and 16 to 23, and `points[1]` the others. */
AVX2_INLINE void points_at(const uint8_t *text, __m256i points[2]) {
    __m256i lead = LOAD32(text), second = LOAD32(text + 1), third = LOAD32(text + 2);
    __m256i has_three = bytes_between(lead, 0xE1, 0xEF);
    __m256i high = (_mm256_slli_epi16(lead, 4) & BYTES(0xF0)) | (_mm256_srli_epi16(second, 2) & BYTES(0x0F));
    __m256i low = (_mm256_slli_epi16(second, 6) & BYTES(0xC0)) | (third & BYTES(0x3F));
    low = (low & has_three) | _mm256_max_epi8(lead, _mm256_setzero_si256());
    points[0] = _mm256_unpacklo_epi8(low, high & has_three);
    points[1] = _mm256_unpackhi_epi8(low, high & has_three);
}

/* Keep the characters and places of the starts, eight bytes at a time. Returns how many there are.
 *     points 732B 0061 0020 0, offsets 0 3 5 6 */
AVX2 size_t pack_starts(const uint8_t *text, size_t size, const uint64_t *starts, uint16_t *points, uint32_t *offsets) {
    size_t count = 0;
    __m256i places = _mm256_setzero_si256();
    for (size_t place = 0; place < size; place += 64) {
        uint64_t bits = starts[place / 64];
        __m256i found[2][2];
        __m128i packed[8];
        __m256i kept[8];
        points_at(text + place, found[0]);
        points_at(text + place + 32, found[1]);
        for (int k = 0; k < 8; k++) {
            __m256i both = found[k / 4][k % 2];
            __m128i eight = k & 2 ? _mm256_extracti128_si256(both, 1) : _mm256_castsi256_si128(both);
            packed[k] = _mm_shuffle_epi8(eight, LOAD16(KEEP_SHORTS[bits >> 8 * k & 255]));
            kept[k] = _mm256_add_epi32(places, _mm256_cvtepu8_epi32(LOAD8(KEEP_BYTES[bits >> 8 * k & 255])));
            places = _mm256_add_epi32(places, INTS(8));
        }
        for (int k = 0; k < 8; k++) {
            size_t before = count + _mm_popcnt_u64(_bzhi_u64(bits, 8 * k));
            STORE16(points + before, packed[k]);
            STORE32(offsets + before, kept[k]);
        }
        count += _mm_popcnt_u64(bits);
    }
    return count;
}

/* Store sixteen keys, with wide ASCII marks as the narrow ones. True for those that need no closer look:
 * printable ASCII, TAB and LF, kana, common Han, and the marks that go with them. */
AVX2_INLINE __m256i store_keys(__m256i points, uint32_t *keys) {
    __m256i wide = shorts_between(points, 0xFF01, 0xFF0F) | shorts_between(points, 0xFF1A, 0xFF20);
    __m256i combining = shorts_between(points, 0x302A, 0x3030) | shorts_between(points, 0x3099, 0x309A);
    __m256i folded = _mm256_sub_epi16(points, wide & SHORTS(0xFEE0));
    STORE32(keys, _mm256_cvtepu16_epi32(_mm256_castsi256_si128(folded)));
    STORE32(keys + 8, _mm256_cvtepu16_epi32(_mm256_extracti128_si256(folded, 1)));
    return shorts_between(folded, ' ', '~') | shorts_between(points, '\t', '\n') | shorts_between(points, 0x2010, 0x2027)
        | shorts_between(points, 0x4E00, 0x9FFF) | (shorts_between(points, 0x3001, 0x30FF) & ~combining);
}

AVX2_INLINE uint32_t bits_of_shorts(__m256i first, __m256i second) {
    return _mm256_movemask_epi8(_mm256_permute4x64_epi64(_mm256_packs_epi16(first, second), 0xD8));
}

/* Make keys of the points, and set a bit for each atom that is a run of letters or digits, or is unusual.
 *     keys 732B 0061 0020 0, runs 0 1 0 0, unusual 0 0 0 1 */
AVX2 void classify_atoms(const uint16_t *points, const uint32_t *offsets, size_t count, uint32_t *keys,
                         uint64_t *runs, uint64_t *unusual) {
    for (size_t first = 0; first < count; first += 64) {
        uint64_t usual = 0, long_ones = 0, ascii = 0;
        for (size_t atom = first; atom < first + 64; atom += 32) {
            __m256i early = LOAD32(points + atom), late = LOAD32(points + atom + 16);
            usual |= (uint64_t)bits_of_shorts(store_keys(early, keys + atom), store_keys(late, keys + atom + 16)) << atom % 64;
            ascii |= (uint64_t)bits_of_shorts(shorts_between(early, '0', 'z'), shorts_between(late, '0', 'z')) << atom % 64;
            long_ones |= (uint64_t)(uint32_t)_mm256_movemask_epi8(_mm256_cmpgt_epi8(sizes_of(offsets + atom), BYTES(1))) << atom % 64;
        }
        uint64_t present = count - first < 64 ? (1ULL << (count - first)) - 1 : ~0ULL;
        runs[first / 64] = ascii & long_ones & present;
        unusual[first / 64] = ~usual & present;
    }
}

/* Keep the bytes at the starts.
 *     1 0 0 1 0 0 0 0, starts 1 0 0 1 0 1 1 0  ->  1 1 0 0 */
AVX2 void keep_at_starts(const uint8_t *bytes, size_t size, const uint64_t *starts, uint8_t *kept) {
    for (size_t place = 0; place < size; place += 64) {
        uint64_t bits = starts[place / 64];
        __m128i eights[8];
        for (int k = 0; k < 8; k++) eights[k] = _mm_shuffle_epi8(LOAD8(bytes + place + 8 * k), LOAD8(KEEP_BYTES[bits >> 8 * k & 255]));
        for (int k = 0; k < 8; k++) _mm_storel_epi64((__m128i *)(kept + _mm_popcnt_u64(_bzhi_u64(bits, 8 * k))), eights[k]);
        kept += _mm_popcnt_u64(bits);
    }
}

#else
#define keep_at_starts(...)
#define find_starts(...) 0
#define pack_starts(...) 0
#define classify_atoms(...)
#endif
