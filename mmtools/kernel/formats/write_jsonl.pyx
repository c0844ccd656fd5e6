"""Writes each line's words into a JSON record: the one it came from, or a new one."""

from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memchr, memcpy

from mmtools.kernel.core.block cimport (
    FEATURES, JSON_OBJECT, LABELS, LEMMA, NEWLINE, READING, TERM, UPOS, Block, Frame, Label, StoredRows, Word, surface,
)
from mmtools.kernel.core.memory cimport Buffer, Span, append, append_byte, append_padded, reserve
from mmtools.kernel.core.rows cimport (
    FEATURE_ROOM, FIRST_OWN_ROW, LINE_END, ROWS_AT_ONCE, StoredRow, TaggedWord, is_in_rows, prefetch_rows,
    put_features, put_katakana, put_padded, stored_row, tagged_words, text_after_tag, universal_name,
)
from mmtools.kernel.formats.base cimport FIELDS, FIRST_LABEL, OFFSETS, TEXT, TOKENS, Writer, size_without_cr
from mmtools.kernel.formats.json_syntax cimport append_quoted
from mmtools.kernel.terms.term cimport (
    PointCounter, TermCursor, cursor_at, first_cursor, has_more_lines, next_term, points_before, term_label, term_text,
)

cdef enum:
    SMALL = 1000

# The digits of each small number, and in the last byte how many they are.
cdef uint8_t SMALL_NUMBERS[SMALL][4]


cdef int fill_small_numbers() except -1:
    cdef bytes spelled = b"".join([b"%-3d%c" % (number, len(str(number))) for number in range(SMALL)])
    memcpy(SMALL_NUMBERS, <char*>spelled, sizeof(SMALL_NUMBERS))
    return 0


fill_small_numbers()


cdef inline uint8_t* put_number(uint8_t* out, size_t value) noexcept nogil:
    cdef size_t rest = value, size = 0, i
    if value < SMALL:
        memcpy(out, SMALL_NUMBERS[value], 4)
        return out + SMALL_NUMBERS[value][3]
    while rest:
        rest //= 10
        size += 1
    for i in range(size):
        out[size - 1 - i] = 48 + value % 10
        value //= 10
    return out + size


cdef inline int append_pair(Buffer* output, size_t start, size_t end) except -1 nogil:
    reserve(output, 0)
    cdef uint8_t* out = output.data + output.size
    out[0] = b"["
    out = put_number(out + 1, start)
    out[0] = b","
    out = put_number(out + 1, end)
    out[0], out[1] = b"]", b","
    output.size = out + 2 - output.data
    return 0


cdef inline bint is_plain_line(Block block, size_t start) noexcept nogil:
    """Can its words be written with no escape? One check of a line costs less than one of each word."""
    cdef const uint8_t* text = block.text.data + start
    cdef size_t i, size = <const uint8_t*>memchr(text, b"\n", block.text.size - start) - text
    cdef uint8_t found = 0
    for i in range(size):
        found |= (text[i] < b" ") | (text[i] == b'"') | (text[i] == b"\\") | (text[i] == 0xED)
    return not found


cdef inline int close_array(Buffer* output) except -1 nogil:
    output.size -= output.data[output.size - 1] == b","
    return append_byte(output, b"]")


cdef inline uint8_t* put_label(uint8_t* out, const StoredRows* stored, const TaggedWord* word, Label label) noexcept nogil:
    """Return its end. A stored row holds nothing that needs an escape, and nothing is put for any other."""
    if label == UPOS:
        return put_padded(out, universal_name(word.traits).data, universal_name(word.traits).size, 8)
    if word.row >= FIRST_OWN_ROW:
        return out
    cdef const StoredRow* row = stored_row(stored, word.row)
    if label == FEATURES and stored.shows_one_feature:
        return put_padded(out, stored.tags[row.tag].text, stored.tags[row.tag].first_size, 8)
    if label == FEATURES:
        return put_features(out, stored, word.row)
    if label == LEMMA:
        return put_padded(out, text_after_tag(row), row.lemma_size, 16)
    if stored.reads_hiragana:
        return put_katakana(out, text_after_tag(row) + row.reading_start, row.reading_size)
    return put_padded(out, text_after_tag(row) + row.reading_start, row.reading_size, 32)


cdef inline Py_ssize_t append_row_labels(Block block, size_t first, Label label, Buffer* output) except -1 nogil:
    """Of the tagged words from this one on. Return the index of their line's end."""
    cdef StoredRows stored = block.stored  # copies that no store can touch stay in registers
    cdef const TaggedWord* word = tagged_words(block) + first
    cdef uint8_t* out = output.data + output.size
    cdef uint8_t* limit = out
    cdef uint8_t* end
    cdef TermCursor cursor
    cdef Span text
    while word.row != LINE_END:
        if out >= limit:
            output.size = out - output.data
            reserve(output, FEATURE_ROOM)
            out, limit = output.data + output.size, output.data + output.capacity - FEATURE_ROOM
        end = put_label(out + 1, &stored, word, label)
        if end > out + 1:
            out[0] = b'"'
            out = put_padded(end, b'",', 2, 2)
        else:
            output.size, cursor = out - output.data, cursor_at(block, word - tagged_words(block))
            text = term_label(block, label, &cursor)
            append_quoted(output, text.data, text.size)
            append_byte(output, b",")
            out = limit = output.data + output.size
        word += 1
    output.size = out - output.data
    return word - tagged_words(block)


cdef class JsonlWriter(Writer):
    """`names` and `written` are as JsonlReader's, but the names are quoted."""

    cdef list held_names
    cdef Span names[FIELDS]
    cdef uint32_t added_labels
    cdef bint has_tokens

    def __init__(self, names, written):
        self.held_names, self.has_tokens = list(names), written[TOKENS]
        self.added_labels = sum([is_written << k for k, is_written in enumerate(written[FIRST_LABEL:])])
        for k in range(FIELDS):
            self.names[k] = Span(<const uint8_t*><char*>self.held_names[k], len(self.held_names[k]))

    cdef int write(self, Block block, Buffer* output) except -1 nogil:
        cdef const Frame* frame = <const Frame*>block.frames.data
        cdef TermCursor cursor = first_cursor()
        while has_more_lines(block, &cursor):
            if block.framing != JSON_OBJECT:
                self.open_record(block, cursor.word.end, output)
                self.write_fields(block, &cursor, 0, output)
                continue
            if frame.start == frame.end:
                append_byte(output, b"\n")
                next_term(block, &cursor)
            else:
                append(output, block.frame_text.data + frame.start, frame.end - frame.start)
                self.write_fields(block, &cursor, frame.labels, output)
            frame += 1
        return 0

    cdef int open_record(self, Block block, size_t atom, Buffer* output) except -1 nogil:
        cdef Word line = Word(atom, atom)
        while block.keys[line.end] != NEWLINE:
            line.end += 1
        cdef Span text = surface(block, line)
        append_byte(output, b"{")
        append(output, self.names[TEXT].data, self.names[TEXT].size)
        append_byte(output, b":")
        return append_quoted(output, text.data, size_without_cr(text.data, text.size))

    cdef int open_array(self, size_t field, Buffer* output) except -1 nogil:
        if output.data[output.size - 1] != b"{":
            append_byte(output, b",")
        append(output, self.names[field].data, self.names[field].size)
        return append(output, b":[", 2)

    cdef int write_fields(self, Block block, TermCursor* cursor, uint32_t own_labels, Buffer* output) except -1 nogil:
        """Finish the record of the line at which the cursor stands, and move that past the line."""
        cdef TermCursor line_start = cursor[0]
        cdef size_t label
        if self.has_tokens:
            self.write_tokens(block, cursor, output)
        for label in range(<size_t>LABELS):
            if (own_labels | self.added_labels) >> label & 1:
                cursor[0] = line_start
                self.write_labels(block, cursor, <Label>label, output)
        return append(output, b"}\n", 2)

    cdef int write_tokens(self, Block block, TermCursor* cursor, Buffer* output) except -1 nogil:
        cdef Buffer* pairs = &block.scratch.json_offsets
        cdef PointCounter counter = PointCounter(block.offsets[cursor.word.end], 0)
        cdef size_t start
        cdef Span text
        cdef bint is_plain = is_plain_line(block, counter.byte)
        pairs.size = 0
        self.open_array(TOKENS, output)
        while next_term(block, cursor):
            if block.is_tagged and not block.has_terms and cursor.next % ROWS_AT_ONCE == 0:
                prefetch_rows(block, cursor.next + ROWS_AT_ONCE)
            text = surface(block, cursor.word)
            if is_plain:
                append_byte(output, b'"')
                append_padded(output, text)
                append(output, b'",', 2)
            else:
                append_quoted(output, text.data, text.size)
                append_byte(output, b",")
            start = points_before(block, &counter, cursor.word.start)
            append_pair(pairs, start, points_before(block, &counter, cursor.word.end))
        close_array(output)
        self.open_array(OFFSETS, output)
        if pairs.size:
            append(output, pairs.data, pairs.size)
        return close_array(output)

    cdef int write_labels(self, Block block, TermCursor* cursor, Label label, Buffer* output) except -1 nogil:
        cdef bint are_new_terms = label == TERM and self.added_labels >> <int>TERM & 1
        cdef Span text
        self.open_array(FIRST_LABEL + <size_t>label, output)
        if block.is_tagged and not block.has_terms and is_in_rows(label):
            return self.write_row_labels(block, cursor, label, output)
        while next_term(block, cursor):
            text = term_text(block, cursor) if are_new_terms else term_label(block, label, cursor)
            append_quoted(output, text.data, text.size)
            append_byte(output, b",")
        return close_array(output)

    cdef int write_row_labels(self, Block block, TermCursor* cursor, Label label, Buffer* output) except -1 nogil:
        cdef size_t line_end
        if label == FEATURES:  # with a constant for the label, the compiler makes a loop for each
            line_end = append_row_labels(block, cursor.next, FEATURES, output)
        elif label == LEMMA:
            line_end = append_row_labels(block, cursor.next, LEMMA, output)
        elif label == READING:
            line_end = append_row_labels(block, cursor.next, READING, output)
        else:
            line_end = append_row_labels(block, cursor.next, UPOS, output)
        cursor[0] = cursor_at(block, line_end)
        return close_array(output)
