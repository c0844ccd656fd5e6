"""Writes words as lines of text, or into a column or a cell of them."""

from libc.stdint cimport uint32_t, uint64_t, uint8_t
from libc.string cimport memchr, memcpy

from mmtools.kernel.core.bitmap cimport bitmap_bytes, clear_bit, next_bit
from mmtools.kernel.core.block cimport (
    COLUMNS, CUT, FEATURES, NEWLINE, SPACE, TAB, Block, Frame, Word, has_spaced_word, is_white, stretch_end,
    surface,
)
from mmtools.kernel.core.memory cimport (
    Buffer, Span, append, append_byte, append_padded, append_span, reserve, resized, span_of,
)
from mmtools.kernel.core.rows cimport LINE_END, TaggedWord, tagged_count, tagged_words
from mmtools.kernel.formats.base cimport Writer, is_like_formula
from mmtools.kernel.formats.row_copying cimport copy_stored
from mmtools.kernel.terms.term cimport (
    Term, TermCursor, cursor_at, first_cursor, has_more_lines, next_term, term_label, term_text, text_of,
)

cdef extern from "formats/vector_writing.h" nogil:
    void find_spacing(
        const uint32_t* keys, const uint32_t* offsets, const uint8_t* cuts, size_t count, bint doubles, uint64_t* spaced,
        uint64_t* odd
    )
    void deposit_on_starts(const uint64_t* by_atom, const uint64_t* starts, size_t size, uint64_t* by_byte)
    uint8_t* copy_spaced(const uint8_t* text, size_t start, size_t end, const uint64_t* spaced, uint8_t* out)


cdef inline bint has_tab_or_spaced_word(Block block) noexcept nogil:
    return memchr(block.text.data, TAB, block.text.size) != NULL or has_spaced_word(block)


cdef int append_cell(Buffer* output, Span text, uint8_t delimiter, bint is_quoted) except -1 nogil:
    """Of CSV. A spreadsheet would run a cell that starts as a formula does, so that gets an apostrophe."""
    cdef bint has_quote = memchr(text.data, b'"', text.size) != NULL
    cdef size_t place
    is_quoted |= has_quote or memchr(text.data, delimiter, text.size) != NULL or memchr(text.data, b"\n", text.size) != NULL
    append(output, b'"', is_quoted)
    if is_like_formula(text):
        append_byte(output, b"'")
    if not has_quote:
        append_span(output, text)
    for place in range(text.size * has_quote):
        append(output, b'"', text.data[place] == b'"')
        append_byte(output, text.data[place])
    return append(output, b'"', is_quoted)


cdef class TextWriter(Writer):
    """`boundary` stands where the input had white space, and `prefix` before each line.

    With a `csv_delimiter`, the words go back into their row.
    """

    cdef tuple held
    cdef Span delimiter, boundary
    cdef bint shows_tags, is_simple
    cdef uint8_t csv_delimiter

    def __init__(self, bytes delimiter, bytes boundary, bint shows_tags=False, bytes prefix=b"", uint8_t csv_delimiter=0):
        self.held, self.shows_tags, self.csv_delimiter = (delimiter, boundary, prefix), shows_tags, csv_delimiter
        self.delimiter, self.boundary, self.prefix = span_of(delimiter), span_of(boundary), span_of(prefix)
        self.is_simple = delimiter == b" " and not shows_tags
        self.writes_parts = self.is_simple and not (prefix or csv_delimiter)

    cdef int write(self, Block block, Buffer* output) except -1 nogil:
        cdef const Frame* frame = <const Frame*>block.frames.data
        cdef TermCursor cursor = first_cursor()
        cdef Buffer* cell = &block.scratch.csv_cell
        cdef bint is_framed = block.framing == COLUMNS or self.csv_delimiter, had_text
        if self.is_simple and not block.has_terms:
            self.prepare_spacing(block)
        if self.is_simple and not (is_framed or block.has_terms or self.prefix.size):
            return self.write_spaced(block, 0, block.count, output)
        if self.writes_parts and self.boundary.size == 1 and not (is_framed or has_tab_or_spaced_word(block)):
            return self.write_spaced_terms(block, output)
        if self.shows_tags and block.is_tagged and self.delimiter.size == self.boundary.size == 1:
            if not (is_framed or block.has_terms or self.prefix.size or has_tab_or_spaced_word(block)):
                return self.write_rows(block, output)
        while has_more_lines(block, &cursor):
            append_span(output, self.prefix)
            if is_framed:
                append(output, block.frame_text.data + frame.start, frame.middle - frame.start)
            if self.csv_delimiter:
                resized(cell, 0)
                had_text = block.keys[cursor.word.end] != NEWLINE
                self.write_line(block, &cursor, cell)
                # Quotes keep a row whose only cell is now empty from being a blank line.
                append_cell(output, Span(cell.data, cell.size), self.csv_delimiter, frame.was_quoted or (had_text and not cell.size))
            else:
                self.write_line(block, &cursor, output)
            if is_framed:
                append(output, block.frame_text.data + frame.middle, frame.end - frame.middle)
                frame += 1
            append_byte(output, b"\n")
        return 0

    cdef int write_part(self, Block block, size_t start, size_t end, Buffer* output) except -1 nogil:
        block.keys[end] = NEWLINE
        self.prepare_spacing(block)
        self.write_spaced(block, start, end, output)
        if not is_white(block.keys[end - 1]):
            return append_span(output, self.delimiter)
        cdef bint is_between_words = block.keys[end - 1] == SPACE and not is_white(block.keys[end - 2])
        return append_span(output, self.boundary) if is_between_words else 0

    cdef int prepare_spacing(self, Block block) except -1 nogil:
        """Leave a bitmap of the bytes that get a space, and after it one of the atoms that are odd white space."""
        if not block.has_starts:
            return 0
        cdef size_t size = bitmap_bytes(block.text.size)
        cdef uint64_t* by_byte = <uint64_t*>resized(&block.scratch.spacing, 3 * size)
        cdef uint64_t* by_atom = by_byte + 2 * size // 8
        find_spacing(block.keys, block.offsets, block.cuts, block.count, self.boundary.size == 2, by_atom, by_byte + size // 8)
        deposit_on_starts(by_atom, <const uint64_t*>block.starts.data, block.text.size, by_byte)
        return 0

    cdef int write_spaced(self, Block block, size_t atom, size_t end, Buffer* output) except -1 nogil:
        """The usual case. The vector routine copies all but odd white space."""
        reserve(output, block.offsets[end] - block.offsets[atom] + end - atom)
        if not block.has_starts:
            return self.write_atoms(block, atom, end, output)
        cdef uint64_t* spaced = <uint64_t*>block.scratch.spacing.data
        cdef uint8_t* out = output.data + output.size
        cdef size_t odd
        clear_bit(spaced, block.offsets[atom])
        while atom < end:
            odd = next_bit(spaced + bitmap_bytes(block.text.size) // 8, atom, end)
            out = copy_spaced(block.text.data, block.offsets[atom], block.offsets[odd], spaced, out)
            if atom < odd < end and not (is_white(block.keys[odd - 1]) or is_white(block.keys[odd + 1])):
                out[0] = out[1] = b" "
                out += self.boundary.size
            atom = odd + 1
        output.size = out - output.data
        return 0

    cdef int write_atoms(self, Block block, size_t atom, size_t end, Buffer* output) except -1 nogil:
        """A space is always stored, and kept only at a cut."""
        cdef const uint8_t* text = block.text.data
        cdef const uint32_t* offsets = block.offsets
        cdef const uint32_t* keys = block.keys
        cdef const uint8_t* cuts = block.cuts
        cdef uint8_t* out = output.data + output.size
        cdef uint8_t after_word = 0
        cdef size_t size
        while atom < end:
            if not is_white(keys[atom]):
                out[0] = b" "
                out += cuts[atom] & after_word
                after_word = CUT
                size = offsets[atom + 1] - offsets[atom]
                memcpy(out, text + offsets[atom], 16)
                if size > 16:
                    memcpy(out, text + offsets[atom], size)
                out += size
            else:
                if keys[atom] != SPACE:
                    out[0] = keys[atom]
                    out += 1
                elif after_word and not is_white(keys[atom + 1]):
                    out[0] = out[1] = b" "
                    out += self.boundary.size
                after_word = 0
            atom += 1
        output.size = out - output.data
        return 0

    cdef int write_spaced_terms(self, Block block, Buffer* output) except -1 nogil:
        """The usual case with terms: one space between any two."""
        cdef const Term* terms = <const Term*>block.terms.data
        cdef size_t k
        cdef bint after_word = False
        for k in range(block.terms.size // sizeof(Term)):
            if terms[k].start == terms[k].end:
                output.size -= after_word
                append_byte(output, b"\n")
            else:
                append_padded(output, text_of(block, terms[k]))
                output.data[output.size] = b" "
                output.size += 1
            after_word = terms[k].start != terms[k].end
        return 0

    cdef int write_rows(self, Block block, Buffer* output) except -1 nogil:
        """The usual case with tags: one byte between any two words. The last of a line gives way to its LF."""
        cdef const TaggedWord* words = tagged_words(block)
        cdef TermCursor cursor
        cdef size_t k = 0
        while k < tagged_count(block):
            k += copy_stored(block, k, self.delimiter.data[0], output)
            if words[k].row == LINE_END:
                output.size -= k > 0 and words[k - 1].row != LINE_END
                append_byte(output, b"\n")
            else:
                cursor = cursor_at(block, k)
                self.write_word(block, &cursor, output)
                append_byte(output, self.delimiter.data[0])
            k += 1
        return 0

    cdef int write_line(self, Block block, TermCursor* cursor, Buffer* output) except -1 nogil:
        """Write one line without its end, and move the cursor past it."""
        cdef size_t passed = cursor.word.end, atom
        cdef Span gap
        cdef bint more = True, after_word = False
        if self.is_simple and not block.has_terms:
            while block.keys[cursor.word.end] != NEWLINE:
                cursor.word.end += 1
            cursor.word.end += 1
            return self.write_spaced(block, passed, cursor.word.end - 1, output)
        while more:
            more = next_term(block, cursor)
            gap = self.boundary if passed < cursor.word.start else self.delimiter
            for atom in range(passed, cursor.word.start):  # white space or dropped words
                if block.keys[atom] == TAB and not cursor.term.weight:
                    append_byte(output, b"\t")
                    after_word = False
            if more:
                if gap.size == 1:
                    append_byte(output, gap.data[0])
                    output.size -= not after_word
                elif after_word:
                    append_span(output, gap)
                self.write_word(block, cursor, output)
                passed, after_word = max(passed, cursor.word.end), True
            if cursor.term.weight:  # keywords have no places
                passed = block.count
        return 0

    cdef inline int write_word(self, Block block, const TermCursor* cursor, Buffer* output) except -1 nogil:
        cdef Word word = cursor.word
        cdef Span text = term_text(block, cursor)
        cdef const uint8_t* comma
        cdef size_t atom
        if (
            cursor.term.size or self.delimiter.size != 1 or self.delimiter.data[0] != b" "
            or stretch_end(block, word.start, word.end) == word.end
        ):
            append_padded(output, text)
        else:
            for atom in range(word.start, word.end):  # spaces cannot show a word with a space in it
                append_span(output, self.boundary if is_white(block.keys[atom]) else surface(block, Word(atom, atom + 1)))
        if self.shows_tags:
            text = term_label(block, FEATURES, cursor)
            comma = <const uint8_t*>memchr(text.data, b",", text.size)
            append_byte(output, b"/")
            append(output, text.data, text.size if comma == NULL else <size_t>(comma - text.data))
        return 0
