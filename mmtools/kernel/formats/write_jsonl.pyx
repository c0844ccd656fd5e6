"""Writes each line's words into a JSON record: the one it came from, or a new one."""

from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memchr, memcpy

from mmtools.kernel.core.block cimport FEATURES, JSON_OBJECT, LABELS, NEWLINE, TERM, Block, Frame, Label, RowCache, Word, surface
from mmtools.kernel.core.memory cimport Buffer, Span, append, append_byte, append_padded, reserve
from mmtools.kernel.core.rows cimport (
    LINE_END, ROW_LABELS, Part, append_part, cached_parts, is_in_rows, keep_part, prefetch_parts, tagged_words,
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


cdef int make_parts(Block block, size_t tagged_word, Part* parts) except -1 nogil:
    """A row's parts are its labels, each quoted and with a comma."""
    cdef RowCache* cache = &block.memo.output
    cdef TermCursor cursor = cursor_at(block, tagged_word)
    cdef size_t label, start
    cdef Span text
    for label in range(ROW_LABELS):
        if is_in_rows(<Label>label):
            text, start = term_label(block, <Label>label, &cursor), cache.text.size
            append_quoted(&cache.text, text.data, text.size)
            append_byte(&cache.text, b",")
            keep_part(cache, parts + label, start)
    return 0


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
        if block.is_tagged:
            cached_parts(block, &block.memo.output, ROW_LABELS)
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
            if block.is_tagged and not block.has_terms:
                prefetch_parts(block, &block.memo.output, cursor.next, ROW_LABELS)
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
        cdef RowCache* cache = &block.memo.output
        cdef Part* parts = <Part*>cache.parts.data + <size_t>label
        cdef Part* part
        cdef size_t k = cursor.next
        while tagged_words(block)[k].row != LINE_END:
            part = parts + ROW_LABELS * <size_t>tagged_words(block)[k].row
            if not part.place:
                make_parts(block, k, part - <size_t>label)
            if label == FEATURES:
                append_part(output, cache, part[0], 96)
            else:
                append_part(output, cache, part[0], 32)
            k += 1
        cursor[0] = cursor_at(block, k)
        return close_array(output)
