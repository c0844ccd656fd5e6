# What the tagger leaves: a list of words, each with a row and its traits.
#
# A row is a word's features, lemma and reading. A bundled dictionary stores one for each token, under that token's
# number. A worker makes a row of its own for any other word, and numbers those from FIRST_OWN_ROW.
#
# A stored row names its first features by number, since thousands of rows have the same ones:
#
#     tag 311  |動詞,*,子音動詞ラ行,タ形,|
#     row      |311|6|7|12|走る,はしった|
#                   |  |  `- the size of the reading
#                   |  `---- where that starts
#                   `------- the size of the lemma

from libc.stdint cimport uint16_t, uint32_t, uint8_t
from libc.string cimport memcpy

from mmtools.kernel.core.block cimport (
    FEATURES, LEMMA, MARKED, READING, UPOS, Block, Label, StoredRows, Word,
)
from mmtools.kernel.core.memory cimport (
    Buffer, Span, __builtin_prefetch, append, append_span, invariant, keep_prefetches, reserve,
)

cdef extern from *:
    """
    #ifndef MM_UNIVERSAL_NAMES
    #define MM_UNIVERSAL_NAMES
    /* The last byte of each is its size. */
    __attribute__((unused)) static const unsigned char UNIVERSAL_NAMES[32][8] = {
        "X      \\1", "NOUN   \\4", "PROPN  \\5", "VERB   \\4", "ADJ    \\3", "AUX    \\3",
        "PUNCT  \\5", "SYM    \\3", "NUM    \\3", "PRON   \\4", "PART   \\4", "ADP    \\3",
        "ADV    \\3", "CCONJ  \\5", "DET    \\3", "INTJ   \\4", "SCONJ  \\5", "X      \\1"};
    #endif
    """
    const uint8_t UNIVERSAL_NAMES[32][8]

cdef enum:
    FIRST_OWN_ROW = 1 << 30
    LINE_END = 0x7FFFFFFF    # the row of an LF
    NOT_TAGGED = 0x7FFFFFFF  # in the place of a tagged word's index
    UNIVERSAL_MASK = 31      # of the traits; tagging/traits.pxd has their other bits
    UNIVERSAL_COUNT = 18
    ROW_LABELS = 5           # those up to READING, though MARKED is not the tagger's
    ROWS_AT_ONCE = 32
    FEATURE_ROOM = 512       # bytes, for a tag and the rest of a stored row

cdef struct TaggedWord:  # in atoms; the words that the request does not want are left out
    uint32_t start
    uint32_t end
    uint32_t row
    uint32_t traits

cdef packed struct StoredRow:  # followed by the features after its tag
    uint16_t tag
    uint8_t lemma_size
    uint8_t reading_start
    uint8_t reading_size

cdef struct OwnRow:
    size_t place  # in OwnWords.row_text
    uint32_t features_end
    uint32_t lemma_end
    uint32_t reading_end
    uint32_t token  # the one that it was made from


cdef inline TaggedWord* tagged_words(Block block) noexcept nogil:
    return <TaggedWord*>block.tagged_words.data


cdef inline size_t tagged_count(Block block) noexcept nogil:
    return block.tagged_words.size // sizeof(TaggedWord)


cdef inline Word word_of(const TaggedWord* tagged) noexcept nogil:
    return Word(tagged.start, tagged.end)


cdef inline const StoredRow* stored_row(const StoredRows* rows, size_t token) noexcept nogil:
    return <const StoredRow*>(rows.text + rows.starts[token])


cdef inline const uint8_t* text_after_tag(const StoredRow* row) noexcept nogil:
    return <const uint8_t*>(row + 1)


cdef inline size_t size_after_tag(const StoredRows* rows, size_t token) noexcept nogil:
    return rows.starts[token + 1] - rows.starts[token] - sizeof(StoredRow)


cdef inline uint8_t* put_padded(uint8_t* out, const uint8_t* text, size_t size, size_t usual_size) noexcept nogil:
    """Return the end of the copy. `usual_size` is a constant, and no more than SLACK, so most need no call."""
    memcpy(out, text, usual_size)
    if size > usual_size:
        memcpy(out, text, size)
    return out + size


cdef inline uint8_t* put_features(uint8_t* out, const StoredRows* rows, size_t token) noexcept nogil:
    cdef const StoredRow* row = stored_row(rows, token)
    out = put_padded(out, rows.tags[row.tag].text, rows.tags[row.tag].size, 64)
    return put_padded(out, text_after_tag(row), size_after_tag(rows, token), 64)


cdef inline uint8_t in_katakana(const uint8_t* byte) noexcept nogil:
    """One byte of a text whose hiragana are turned. It has no branch, so a loop over it takes whole vectors."""
    cdef uint8_t lead = (byte - 2)[0], before = (byte - 1)[0], own = byte[0], after = byte[1]
    cdef uint8_t is_second = (before == 0xE3) & ((own == 0x81) & (after > 0x80) | (own == 0x82) & (after < 0x97))
    cdef uint8_t is_third = (lead == 0xE3) & ((before == 0x81) & (own > 0x80) | (before == 0x82) & (own < 0x97))
    return own + is_second + (is_second & (after >= 0xA0)) ^ is_third << 5


cdef inline uint8_t* put_katakana(uint8_t* out, const uint8_t* text, size_t size) noexcept nogil:
    """Of a stored reading."""
    cdef uint8_t turned[32]
    cdef size_t k, start = 0
    while True:
        for k in range(32):
            turned[k] = in_katakana(text + start + k)
        memcpy(out + start, turned, 32)
        start += 32
        if start >= size:
            return out + size


cdef inline Span universal_name(uint32_t traits) noexcept nogil:
    return Span(&UNIVERSAL_NAMES[traits & UNIVERSAL_MASK][0], UNIVERSAL_NAMES[traits & UNIVERSAL_MASK][7])


cdef inline const OwnRow* own_row(Block block, size_t row) noexcept nogil:
    invariant((row - FIRST_OWN_ROW) * sizeof(OwnRow) < block.own.rows.size, "the worker has made this row")
    return <const OwnRow*>block.own.rows.data + (row - FIRST_OWN_ROW)


cdef inline size_t token_of_row(Block block, size_t row) noexcept nogil:
    return row if row < FIRST_OWN_ROW else own_row(block, row).token


cdef inline bint is_in_rows(Label label) noexcept nogil:
    return label <= READING and label != MARKED


cdef inline Span or_null(const uint8_t* text, size_t size) noexcept nogil:
    if not size:
        text = NULL
    return Span(text, size)


cdef inline Span own_label(Block block, const OwnRow* row, Label label) noexcept nogil:
    cdef const uint8_t* text = block.own.row_text.data + row.place
    if label == FEATURES:
        return Span(text, row.features_end)
    if label == LEMMA:
        return or_null(text + row.features_end, row.lemma_end - row.features_end)
    return or_null(text + row.lemma_end, row.reading_end - row.lemma_end)


cdef inline Span row_label(Block block, const TaggedWord* word, Label label) noexcept nogil:
    """NULL if the row has none. It holds until a row is added, or this label of another word is read."""
    cdef const StoredRow* row
    cdef uint8_t* room
    if label == UPOS:
        return universal_name(word.traits)
    if word.row >= FIRST_OWN_ROW:
        return own_label(block, own_row(block, word.row), label)
    row = stored_row(&block.stored, word.row)
    if label == LEMMA:
        return or_null(text_after_tag(row), row.lemma_size)
    if label == FEATURES and block.stored.shows_one_feature:
        return Span(&block.stored.tags[row.tag].text[0], block.stored.tags[row.tag].first_size)
    if label == FEATURES:
        room = block.feature_room
        return Span(room, put_features(room, &block.stored, word.row) - room)
    if not block.stored.reads_hiragana:
        return or_null(text_after_tag(row) + row.reading_start, row.reading_size)
    put_katakana(block.reading_room, text_after_tag(row) + row.reading_start, row.reading_size)
    return or_null(block.reading_room, row.reading_size)


cdef inline Py_ssize_t add_row(Block block, const Span* labels, size_t token) except -1 nogil:
    """Return its number. The labels may not lie in another of the worker's rows."""
    cdef Buffer* text = &block.own.row_text
    cdef Span features = labels[<int>FEATURES], lemma = labels[<int>LEMMA], reading = labels[<int>READING]
    cdef size_t size = features.size + lemma.size + reading.size, number = block.own.rows.size // sizeof(OwnRow)
    cdef OwnRow row = OwnRow(text.size, features.size, features.size + lemma.size, size, token)
    if size >> 32 or number >= LINE_END - FIRST_OWN_ROW:
        with gil:
            raise MemoryError("the labels of one line take too much room")
    reserve(text, size)
    if features.size:
        append_span(text, features)
    if lemma.size:
        append_span(text, lemma)
    if reading.size:
        append_span(text, reading)
    append(&block.own.rows, &row, sizeof(row))
    return FIRST_OWN_ROW + number


cdef inline void prefetch_rows(Block block, size_t first) noexcept nogil:
    """Of ROWS_AT_ONCE tagged words, if there are so many; and where those of as many more start."""
    cdef const TaggedWord* words = tagged_words(block)
    cdef StoredRows stored = block.stored
    cdef size_t k, row, end = min(first + ROWS_AT_ONCE, tagged_count(block))
    if stored.tags == NULL:
        for k in range(first, end):
            if words[k].row != LINE_END:
                __builtin_prefetch(block.own.row_text.data + own_row(block, words[k].row).place)
                __builtin_prefetch(block.own.row_text.data + own_row(block, words[k].row).place + 64)
    else:
        for k in range(end, min(end + ROWS_AT_ONCE, tagged_count(block))):
            __builtin_prefetch(stored.starts + words[k].row * (words[k].row < FIRST_OWN_ROW))
        for k in range(first, end):
            row = words[k].row * (words[k].row < FIRST_OWN_ROW)
            __builtin_prefetch(stored.text + stored.starts[row])
            __builtin_prefetch(stored.text + stored.starts[row] + 63)
    keep_prefetches()
