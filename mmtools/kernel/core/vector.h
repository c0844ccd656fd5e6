/* Vector forms of the hottest loops, for x86-64 with AVX2.
 *
 * Each does as much as it can and returns how much that was; the portable loop that called it does
 * the rest. On other processors, or with MM_PORTABLE set, they do nothing.
 * All may read and write up to SLACK bytes past the end of a buffer. */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static int has_vectors;

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define AVX2 __attribute__((target("avx2,bmi,popcnt"), unused)) static

static uint8_t spacing_shuffles[16][16]; /* four 3-byte characters, with room before those in the mask */
static uint8_t packing_shuffles[256][8]; /* eight bytes, without those in the mask */

static void start_vectors(void) {
    const char *portable = getenv("MM_PORTABLE");
    has_vectors = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi")
        && !(portable && *portable && strcmp(portable, "0"));
    for (int mask = 0; mask < 16; mask++)
        for (int byte = 0, out = 0; byte < 12; byte++) {
            if (byte % 3 == 0 && mask >> byte / 3 & 1) spacing_shuffles[mask][out++] = 0x80;
            spacing_shuffles[mask][out++] = byte;
        }
    for (int mask = 0; mask < 256; mask++)
        for (int byte = 0, out = 0; byte < 8; byte++)
            if (!(mask >> byte & 1)) packing_shuffles[mask][out++] = byte;
}

#define LOAD16(address) _mm_loadu_si128((const __m128i *)(address))
#define LOAD32(address) _mm256_loadu_si256((const __m256i *)(address))
#define STORE32(address, value) _mm256_storeu_si256((__m256i *)(address), value)
#define INTS(value) _mm256_set1_epi32(value)
#define BYTES(value) _mm256_set1_epi8((char)(value))

AVX2 inline __m256i between(__m256i points, int first, int last) {
    return _mm256_andnot_si256(_mm256_cmpgt_epi32(points, INTS(last)), _mm256_cmpgt_epi32(points, INTS(first - 1)));
}

/* How many of the eight lanes are true before the first that is not. */
AVX2 inline unsigned leading_lanes(__m256i truths) {
    return _tzcnt_u32(~_mm256_movemask_ps(_mm256_castsi256_ps(truths)));
}

/* Kana, common Han and their punctuation, eight at a time. Wide ASCII marks have the narrow ones as keys. */
AVX2 size_t decode_common(const uint8_t *text, size_t position, uint32_t *keys, uint32_t *offsets) {
    const __m256i spread = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(2, 1, 0, -1, 5, 4, 3, -1, 8, 7, 6, -1, 11, 10, 9, -1));
    __m256i places = _mm256_add_epi32(INTS(position), _mm256_setr_epi32(0, 3, 6, 9, 12, 15, 18, 21));
    for (size_t count = 0;; count += 8, position += 24) {
        __m256i bytes = _mm256_shuffle_epi8(_mm256_set_m128i(LOAD16(text + position + 12), LOAD16(text + position)), spread);
        __m256i well_formed = _mm256_cmpeq_epi32(bytes & INTS(0xF0C0C0), INTS(0xE08080));
        __m256i points = _mm256_madd_epi16(
            _mm256_maddubs_epi16(bytes & INTS(0x0F3F3F), INTS(0x014001)), INTS(0x10000001));
        __m256i common = between(points, 0x4E00, 0x9FFF) | between(points, 0x3031, 0x3098)
            | between(points, 0x309B, 0x30FF) | between(points, 0x3001, 0x3029);
        __m256i wide = between(points, 0xFF01, 0xFF0F) | between(points, 0xFF1A, 0xFF20);
        STORE32(keys + count, _mm256_sub_epi32(points, wide & INTS(0xFEE0)));
        STORE32(offsets + count, places);
        places = _mm256_add_epi32(places, INTS(24));
        unsigned taken = leading_lanes(well_formed & (common | wide));
        if (taken < 8) return count + taken;
    }
}

AVX2 inline uint32_t bytes_between(__m256i bytes, char first, char last) {
    return _mm256_movemask_epi8(_mm256_cmpgt_epi8(bytes, BYTES(first - 1)) & _mm256_cmpgt_epi8(BYTES(last + 1), bytes));
}

/* Where each atom starts, as far as the text is printable ASCII, TABs and LFs. The last may go on beyond that. */
AVX2 size_t find_ascii_atoms(const uint8_t *text, size_t position, uint32_t *offsets) {
    uint64_t letters = 0, digits = 0, spaces = 0; /* the low halves are of the 32 bytes before */
    for (size_t count = 0;; position += 32) {
        __m256i bytes = LOAD32(text + position);
        letters = letters >> 32 | (uint64_t)bytes_between(bytes | BYTES(32), 'a', 'z') << 32;
        digits = digits >> 32 | (uint64_t)bytes_between(bytes, '0', '9') << 32;
        spaces = spaces >> 32 | (uint64_t)bytes_between(bytes, ' ', ' ') << 32;
        uint32_t others = ~(bytes_between(bytes, ' ', '~') | bytes_between(bytes, '\t', '\n'));
        uint32_t starts = ~((letters & letters << 1) | (digits & digits << 1) | (spaces & spaces << 1)) >> 32;
        starts &= ~others & (others - 1);
        uint32_t *next = offsets + count;
        count += _mm_popcnt_u32(starts);
        do /* sixteen at a time, since a loop's end would be mispredicted */
            for (int k = 0; k < 16; k++, starts &= starts - 1) *next++ = position + _tzcnt_u32(starts);
        while (starts);
        if (others) return count;
    }
}

AVX2 inline void put_spaced(uint8_t *out, const uint8_t *characters, unsigned cuts) {
    __m128i shuffle = LOAD16(spacing_shuffles[cuts]);
    __m128i spaced = _mm_blendv_epi8(_mm_shuffle_epi8(LOAD16(characters), shuffle), _mm_set1_epi8(' '), shuffle);
    _mm_storeu_si128((__m128i *)out, spaced);
}

/* Three-byte atoms that are no white space, with a space before each cut. */
AVX2 size_t write_common(const uint8_t *text, const uint32_t *offsets, const uint32_t *keys,
                         const uint8_t *cuts, uint8_t **output) {
    uint8_t *out = *output;
    text += offsets[0];
    for (size_t count = 0;; count += 8, text += 24) {
        __m256i sizes = _mm256_sub_epi32(LOAD32(offsets + count + 1), LOAD32(offsets + count));
        unsigned taken = leading_lanes(
            _mm256_cmpeq_epi32(sizes, INTS(3)) & _mm256_cmpgt_epi32(LOAD32(keys + count), INTS(' ')));
        unsigned mask = _mm_movemask_epi8(_mm_slli_epi64(LOAD16(cuts + count), 7)) & ((1 << taken) - 1);
        put_spaced(out, text, mask & 15);
        put_spaced(out + 12 + _mm_popcnt_u32(mask & 15), text + 12, mask >> 4);
        out += 3 * taken + _mm_popcnt_u32(mask);
        if (taken < 8) {
            *output = out;
            return count + taken;
        }
    }
}

/* Copy words[start:end] without its lone spaces, and set a break after each. Needs start >= 2,
 * and a byte at end. Returns where it stopped. */
AVX2 size_t strip_lone_spaces(const uint8_t *words, size_t start, size_t end, uint8_t *text,
                              uint8_t *breaks, size_t *length) {
    size_t size = *length;
    for (; start + 8 + 16 <= end; start += 8) {
        uint32_t spaces = _mm_movemask_epi8(_mm_cmpeq_epi8(LOAD16(words + start - 2), _mm_set1_epi8(' ')));
        uint32_t lone = spaces & ~(spaces << 1) & ~(spaces >> 1), dropped = lone >> 2 & 255;
        __m128i shuffle = _mm_loadl_epi64((const __m128i *)packing_shuffles[dropped]);
        __m128i bits = _mm_set1_epi64x(0x8040201008040201);
        __m128i after_lone = _mm_min_epu8(_mm_set1_epi8(lone >> 1) & bits, _mm_set1_epi8(1));
        _mm_storel_epi64((__m128i *)(text + size), _mm_shuffle_epi8(LOAD16(words + start), shuffle));
        _mm_storel_epi64((__m128i *)(breaks + size), _mm_shuffle_epi8(after_lone, shuffle));
        size += 8 - _mm_popcnt_u32(dropped);
    }
    *length = size;
    return start;
}

AVX2 inline __m256i at_least(__m256i bytes, int least) { /* nonzero where true */
    return _mm256_subs_epu8(bytes, BYTES(least - 1));
}

/* Pass over valid UTF-8 of one and three bytes, with leads from E1 to EF but ED. Needs start >= 3. */
AVX2 size_t skip_common_utf8(const uint8_t *text, size_t start, size_t end) {
    const __m256i zero = _mm256_setzero_si256();
    for (; start + 32 <= end; start += 32) {
        __m256i bytes = LOAD32(text + start), before = LOAD32(text + start - 1);
        __m256i expected = at_least(before, 0xC0) | at_least(LOAD32(text + start - 2), 0xE0)
            | at_least(LOAD32(text + start - 3), 0xF0);
        __m256i agree = _mm256_cmpeq_epi8(expected, zero) ^ _mm256_cmpgt_epi8(BYTES(0xC0), bytes);
        __m256i rare = at_least(before, 0xF0) | _mm256_cmpeq_epi8(before, BYTES(0xE0))
            | _mm256_cmpeq_epi8(before, BYTES(0xED)) | _mm256_cmpeq_epi8(before & BYTES(0xFE), BYTES(0xC0));
        __m256i faults = ~agree | rare;
        if (!_mm256_testz_si256(faults, faults)) break;
    }
    return start;
}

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
static void start_vectors(void) {}
#define decode_common(...) 0
#define find_ascii_atoms(...) 0
#define write_common(...) 0
#define strip_lone_spaces(...) 0
#define skip_common_utf8(...) 0
#define sum_ngram_weights(...) 0
#endif
