"""A writer that writes nothing, and counts the words instead."""

cimport cython
from libc.stdint cimport uint32_t, uint8_t
from libc.stdlib cimport free
from libc.string cimport memset

from mmtools.kernel.core.block cimport CUT, Block
from mmtools.kernel.core.characters cimport WHITE, kind_of, read_point
from mmtools.kernel.core.memory cimport (
    Buffer, Span, __builtin_prefetch, append, append_byte, append_span, reserve, resized,
)
from mmtools.kernel.core.word_table cimport OwnedTable, Probe, WordSlot, first_slot, probe_for, slot_with
from mmtools.kernel.formats.base cimport Writer
from mmtools.kernel.terms.term cimport TermCursor, first_cursor, has_more_lines, next_term, term_text

cdef enum:
    BATCH = 64  # words whose slots are asked for together

# 1 for ASCII white space, and 2 for a first byte of other white space.
cdef uint8_t WHITE_BYTES[256]
WHITE_BYTES[:] = [1 if byte in b" \t\n\v\f\r" else 2 * (byte in b"\xc2\xe1\xe2\xe3") for byte in range(256)]


cdef bint has_wide_spaces(const uint8_t* text, size_t size) noexcept nogil:
    """Or some of the characters that start with the same two bytes."""
    cdef size_t i
    cdef uint8_t found = 0
    for i in range(size):
        found |= (text[i] == 0xE3) & (text[i + 1] == 0x80) & (text[i + 2] == 0x80)
        found |= (text[i] == 0xC2) | (text[i] == 0xE1) | (text[i] == 0xE2) & (text[i + 1] <= 0x81)
    return found


cdef void blank_wide_spaces(uint8_t* text, size_t size) noexcept nogil:
    cdef size_t place, length
    cdef uint32_t point
    for place in range(size):
        if WHITE_BYTES[text[place]] == 2:
            length = read_point(text + place, &point)
            if kind_of(point) == WHITE:
                memset(text + place, b" ", length)


@cython.final
cdef class WordCounter(Writer):
    """Counts a block's terms, or if no stage has run, what lies between its white space or its breaks.

    Unlike other writers it changes, so it serves one thread. With `by_document`, a line counts once for a word.
    """

    cdef readonly OwnedTable counts
    cdef size_t ngram_length
    cdef bint by_document
    cdef uint32_t line_number  # may wrap round
    cdef Buffer words, ngram, ends

    def __init__(self, size_t ngram_length, bint by_document):
        self.counts, self.ngram_length, self.by_document = OwnedTable({}), ngram_length, by_document
        self.line_number = 1

    def __dealloc__(self):
        free(self.words.data)
        free(self.ngram.data)
        free(self.ends.data)

    cdef int write(self, Block block, Buffer* output) except -1 nogil:
        self.words.size = 0
        reserve(&block.text, 0)
        if block.count:
            self.list_terms(block)
        elif block.has_breaks:
            self.list_tokens(block)
        else:
            self.list_spaced(block)
        cdef const Span* words = <const Span*>self.words.data
        cdef size_t count = self.words.size // sizeof(Span), start = 0
        if self.ngram_length > 1:
            return self.count_ngrams(words, count)
        while start < count:
            self.count_batch(words + start, min(count - start, <size_t>BATCH))
            start += BATCH
        return 0

    cdef int list_terms(self, Block block) except -1 nogil:
        """An empty word stands for the end of a line."""
        cdef TermCursor cursor = first_cursor()
        cdef Span word
        while has_more_lines(block, &cursor):
            word = term_text(block, &cursor) if next_term(block, &cursor) else Span(NULL, 0)
            append(&self.words, &word, sizeof(Span))
        return 0

    cdef int list_tokens(self, Block block) except -1 nogil:
        """A JSON token may hold a space. A TAB would pass for the end of its column."""
        cdef uint8_t* text = block.text.data
        cdef size_t start = 0, end
        cdef Span word
        block.extend_breaks()
        for end in range(block.text.size):
            text[end] = 32 if text[end] == b"\t" else text[end]
            if block.breaks.data[end] & CUT or text[end] == b"\n":
                word = Span(text + start, end - start)
                while word.size and word.data[word.size - 1] == b" ":
                    word.size -= 1
                append(&self.words, &word, sizeof(Span) * (word.size > 0))
                word.size, start = 0, end + (text[end] == b"\n")
                append(&self.words, &word, sizeof(Span) * (text[end] == b"\n"))
        return 0

    cdef int list_spaced(self, Block block) except -1 nogil:
        cdef uint8_t* text = block.text.data
        cdef size_t size = block.text.size, place, count = 0, start = 0, k
        if has_wide_spaces(text, size):
            blank_wide_spaces(text, size)
        cdef uint32_t* ends = <uint32_t*>resized(&self.ends, 4 * size)
        for place in range(size):  # a store that is mostly overwritten is cheaper than a branch
            ends[count] = place
            count += WHITE_BYTES[text[place]] & 1
        cdef Span* word = <Span*>resized(&self.words, 2 * count * sizeof(Span))
        for k in range(count):
            word[0] = Span(text + start, ends[k] - start)
            word += word.size > 0
            word.size = 0
            word += text[ends[k]] == b"\n"
            start = ends[k] + 1
        self.words.size = <uint8_t*>word - self.words.data
        return 0

    cdef inline int count(self, const Probe* probe) except -1 nogil:
        cdef WordSlot* slot = slot_with(&self.counts.table, probe)
        slot.value += not self.by_document or slot.note != self.line_number
        slot.note = self.line_number
        return 0

    cdef int count_batch(self, const Span* words, size_t count) except -1 nogil:
        cdef Probe probes[BATCH]
        cdef size_t k
        for k in range(count):
            if words[k].size:
                probes[k] = probe_for(words[k])
                __builtin_prefetch(first_slot(&self.counts.table, probes + k))
        for k in range(count):
            if words[k].size:
                self.count(probes + k)
            else:
                self.line_number += 1
        return 0

    cdef int count_ngrams(self, const Span* words, size_t count) except -1 nogil:
        cdef size_t last, k, in_line = 0
        cdef Probe probe
        for last in range(count):
            in_line = in_line + 1 if words[last].size else 0
            self.line_number += not in_line
            if in_line >= self.ngram_length:
                self.ngram.size = 0
                for k in range(last + 1 - self.ngram_length, last + 1):
                    append_span(&self.ngram, words[k])
                    append_byte(&self.ngram, b" ")
                probe = probe_for(Span(self.ngram.data, self.ngram.size - 1))
                self.count(&probe)
        return 0
