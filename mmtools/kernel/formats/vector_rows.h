/* Copies tagged words with their stored rows, which core/rows.pxd draws. */
#pragma once
#include "core/vector.h"

enum { TAG_BYTES = 128, ROW_HEAD_BYTES = 5, ROW_OF_LF = 0x7FFFFFFF, WORDS_AHEAD = 32 };

typedef struct {
    const uint8_t *text, *tags, *rows;
    const uint32_t *offsets, *starts;
    uint32_t row_count;
} RowSources;

#ifdef MM_VECTORS
AVX2_INLINE uint8_t *copied(uint8_t *out, const uint8_t *from, size_t size, size_t vectors) {
    UNROLLED for (size_t k = 0; k < vectors; k++) STORE32(out + 32 * k, LOAD32(from + 32 * k));
    if (__builtin_expect(size > 32 * vectors, 0)) memcpy(out, from, size);
    return out + size;
}

/* A word is four numbers: its first atom, its end, its row and its traits. WORDS_AHEAD more can be read. */
AVX2_INLINE void prefetch_row(RowSources from, const uint32_t *word) {
    uint32_t far = word[4 * WORDS_AHEAD + 2], near = word[4 * (WORDS_AHEAD / 2) + 2];
    const uint8_t *row = from.rows + from.starts[near < from.row_count ? near : 0];
    __builtin_prefetch(from.starts + (far & 0x3FFFFFF));
    __builtin_prefetch(row), __builtin_prefetch(row + 63);
}

/* The start of a word's output, up to the end of its tag or of that tag's first feature. */
AVX2_INLINE uint8_t *word_and_tag(RowSources from, const uint32_t *word, const uint8_t *row, char between, int whole,
                                  uint8_t *out) {
    uint16_t number;
    memcpy(&number, row, 2);
    const uint8_t *tag = from.tags + TAG_BYTES * (size_t)number;
    size_t start = from.offsets[word[0]], size = from.offsets[word[1]] - start, tag_size = tag[whole ? 0 : 1];
    out = copied(out, from.text + start, size, 1);
    *out = between;
    return copied(out + 1, tag + 2, tag_size, whole ? 2 : 1);
}

/* Both return how many words they took. They stop at one whose row is the worker's own.
 *
 *     猫が…  |名詞,普通名詞,*,*,|  |猫,ねこ|   ->   猫 TAB 名詞,普通名詞,*,*,猫,ねこ LF  */
AVX2 size_t copy_with_features(RowSources from, const uint32_t *words, size_t count, uint8_t **end) {
    const uint32_t *word = words;
    uint8_t *out = *end;
    _Pragma("GCC unroll 1") for (; word < words + 4 * count; word += 4) {
        prefetch_row(from, word);
        if (word[2] < from.row_count) {
            size_t start = from.starts[word[2]], size = from.starts[word[2] + 1] - start - ROW_HEAD_BYTES;
            out = word_and_tag(from, word, from.rows + start, '\t', 1, out);
            out = copied(out, from.rows + start + ROW_HEAD_BYTES, size, 2);
            *out++ = '\n';
        } else if (word[2] == ROW_OF_LF) {
            out = (uint8_t *)memcpy(out, "EOS\n", 4) + 4;
        } else {
            break;
        }
    }
    *end = out;
    return (word - words) / 4;
}

/*     猫が…  |名詞,普通名詞,*,*,|   ->   猫/名詞 and the delimiter. It stops at an LF too.  */
AVX2 size_t copy_with_tags(RowSources from, const uint32_t *words, size_t count, char delimiter, uint8_t **end) {
    const uint32_t *word = words;
    uint8_t *out = *end;
    for (; word < words + 4 * count && word[2] < from.row_count; word += 4) {
        prefetch_row(from, word);
        out = word_and_tag(from, word, from.rows + from.starts[word[2]], '/', 0, out);
        *out++ = delimiter;
    }
    *end = out;
    return (word - words) / 4;
}
#else
#define copy_with_features(...) 0
#define copy_with_tags(...) 0
#endif
