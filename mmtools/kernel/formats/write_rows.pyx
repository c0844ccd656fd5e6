"""Writes a row for each word, as MeCab does and as CoNLL-U does."""

from libc.stdint cimport uint32_t, uint8_t
from libc.stdio cimport snprintf
from libc.string cimport memchr, memcpy, strlen

from mmtools.kernel.core.block cimport (
    FEATURES, LEMMA, NEWLINE, READING, UPOS, Block, LabelText, Word, find_label, is_white, surface,
    text_of_label,
)
from mmtools.kernel.core.characters cimport WHITE, kind_of, read_point
from mmtools.kernel.core.memory cimport (
    SLACK, Buffer, Span, __builtin_prefetch, append, append_byte, append_padded, append_span, keep_prefetches, reserve,
)
from mmtools.kernel.core.rows cimport LINE_END, ROWS_AT_ONCE, prefetch_rows, tagged_count, tagged_words
from mmtools.kernel.formats.base cimport Writer
from mmtools.kernel.formats.row_copying cimport copy_stored
from mmtools.kernel.tagging.tagset cimport POS_FIELDS, Fields, field_at, split_fields
from mmtools.kernel.terms.term cimport TermCursor, cursor_at, first_cursor, has_more_lines, next_term, term_label, word_label


cdef inline void prefetch_features(Block block, size_t atom) noexcept nogil:
    """Of a word some way ahead, since those that the lattice chose lie far apart in its dictionary."""
    cdef const LabelText* label = find_label(block, FEATURES, atom)
    cdef Span ahead
    if label != NULL and <const uint8_t*>(label + 16) < block.label_list.data + block.label_list.size:
        ahead = text_of_label(block, label + 16)
        __builtin_prefetch(ahead.data)
        __builtin_prefetch(ahead.data + ahead.size)
    keep_prefetches()


cdef inline int append_features(Block block, const TermCursor* cursor, Buffer* output) except -1 nogil:
    cdef Span features = term_label(block, FEATURES, cursor)
    append_padded(output, surface(block, cursor.word))
    reserve(output, features.size)
    output.data[output.size] = b"\t"
    memcpy(output.data + output.size + 1, features.data, features.size)
    output.size += features.size + 2
    output.data[output.size - 1] = b"\n"
    return 0


cdef class MecabWriter(Writer):
    """Each word with its features, and EOS after each sentence."""

    cdef int write(self, Block block, Buffer* output) except -1 nogil:
        cdef TermCursor cursor = first_cursor()
        if block.is_tagged and not block.has_terms:
            return self.write_rows(block, output)
        while has_more_lines(block, &cursor):
            while next_term(block, &cursor):
                prefetch_features(block, cursor.word.start)
                append_features(block, &cursor, output)
            append(output, b"EOS\n", 4)
        return 0

    cdef int write_rows(self, Block block, Buffer* output) except -1 nogil:
        cdef TermCursor cursor
        cdef size_t k = 0
        while True:
            k += copy_stored(block, k, -1, output)
            if k == tagged_count(block):
                return 0
            if k % ROWS_AT_ONCE == 0:
                prefetch_rows(block, k + ROWS_AT_ONCE)
            if tagged_words(block)[k].row == LINE_END:
                append(output, b"EOS\n", 4)
            else:
                cursor = cursor_at(block, k)
                append_features(block, &cursor, output)
            k += 1


cdef inline int append_text(Buffer* output, const char* text) except -1 nogil:
    return append(output, text, strlen(text))


cdef int append_own_tag(Buffer* output, Span features) except -1 nogil:
    """The part of speech, with hyphens between its fields, and _ for white space, which the format forbids there."""
    cdef Fields fields
    cdef size_t number, start = output.size, place, size
    cdef uint32_t point
    cdef Span field
    split_fields(features, POS_FIELDS, &fields)
    for number in range(fields.count):
        if field_at(&fields, number).size:
            append(output, b"-", output.size > start)
            field, place = field_at(&fields, number), 0
            while place < field.size:
                size = min(read_point(field.data + place, &point), field.size - place)
                append_span(output, Span(<const uint8_t*>b"_", 1) if kind_of(point) == WHITE else Span(field.data + place, size))
                place += size
    return append(output, b"_", output.size == start)


cdef class ConlluWriter(Writer):
    """A line without words gives no sentence, since the format has no empty one."""

    cdef int write(self, Block block, Buffer* output) except -1 nogil:
        cdef TermCursor cursor = first_cursor()
        cdef size_t line_start, number
        while has_more_lines(block, &cursor):
            line_start, number = cursor.word.end, 0
            while next_term(block, &cursor):
                if not number:
                    self.write_text(block, line_start, output)
                number += 1
                self.write_row(block, &cursor, number, output)
            append(output, b"\n", number > 0)
        return 0

    cdef int write_text(self, Block block, size_t atom, Buffer* output) except -1 nogil:
        append_text(output, b"# text = ")
        while block.keys[atom] != NEWLINE:
            if not is_white(block.keys[atom]):
                append_padded(output, surface(block, Word(atom, atom + 1)))
            elif output.data[output.size - 1] != b" ":
                append_byte(output, b" ")
            atom += 1
        output.size -= output.data[output.size - 1] == b" "
        return append_byte(output, b"\n")

    cdef int write_row(self, Block block, const TermCursor* cursor, size_t number, Buffer* output) except -1 nogil:
        cdef Span reading = word_label(block, READING, cursor.word.start, cursor.term.tagged)
        cdef bint has_reading = reading.size and not memchr(reading.data, b"|", reading.size)
        cdef bint is_spaced = is_white(block.keys[cursor.word.end])
        reserve(output, 0)
        output.size += snprintf(<char*>output.data + output.size, SLACK, "%zu\t", number)
        append_padded(output, surface(block, cursor.word))
        append_byte(output, b"\t")
        append_span(output, term_label(block, LEMMA, cursor))
        append_byte(output, b"\t")
        append_span(output, term_label(block, UPOS, cursor))
        append_byte(output, b"\t")
        append_own_tag(output, term_label(block, FEATURES, cursor))
        append_text(output, b"\t_\t_\t_\t_\t")
        if has_reading:
            append_text(output, b"Reading=")
            append_span(output, reading)
            append(output, b"|", not is_spaced)
        append(output, b"_", is_spaced and not has_reading)
        return append_text(output, b"\n" if is_spaced else b"SpaceAfter=No\n")
