"""Writes words as lines of text, and in MeCab's format."""

from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memcpy

from mmtools.kernel.core.block cimport (
    COLUMNS, CUT, FEATURES, LEMMA, MARKED, SPACE, TAB, Block, Frame, Label, Span, Word, is_white, label_of, next_word,
    stretch_end, surface,
)
from mmtools.kernel.core.memory cimport Buffer, append, append_byte, reserve
from mmtools.kernel.core.vector cimport has_vectors, start_vectors, write_common
from mmtools.kernel.formats.base cimport Writer

start_vectors()


cdef class TextWriter(Writer):
    """`boundary` stands where the input had white space. `label` writes a Label in place of each word."""

    cdef bytes held_delimiter, held_boundary
    cdef Span delimiter, boundary
    cdef int label
    cdef bint is_simple

    def __init__(self, bytes delimiter, bytes boundary, bint some_dropped=False, label=None):
        self.held_delimiter, self.held_boundary = delimiter, boundary
        self.delimiter = Span(<const uint8_t*><char*>delimiter, len(delimiter))
        self.boundary = Span(<const uint8_t*><char*>boundary, len(boundary))
        self.label = {None: -1, "lemmas": LEMMA, "marked": MARKED}[label]
        self.is_simple = delimiter == b" " and label is None and not some_dropped

    cdef int write(self, Block block, Buffer* output) except -1 nogil:
        cdef const Frame* frame = <const Frame*>block.frames.data
        cdef size_t atom = 0
        if self.is_simple and block.framing != COLUMNS:
            return self.write_spaced(block, output)
        while atom < block.count:
            if block.framing == COLUMNS:
                append(output, block.frame_text.data + frame.start, frame.middle - frame.start)
            atom = self.write_line(block, atom, output)
            if block.framing == COLUMNS:
                append(output, block.frame_text.data + frame.middle, frame.end - frame.middle)
                frame += 1
            append_byte(output, b"\n")
        return 0

    cdef int write_spaced(self, Block block, Buffer* output) except -1 nogil:
        """The usual case, atom by atom: a space is always stored, and kept only at a cut."""
        reserve(output, block.text.size + block.count)
        cdef const uint8_t* text = block.text.data
        cdef const uint32_t* offsets = block.offsets
        cdef const uint32_t* keys = block.keys
        cdef const uint8_t* cuts = block.cuts
        cdef uint8_t* out = output.data + output.size
        cdef uint8_t after_word = 0
        cdef size_t atom = 0, size
        while atom < block.count:
            if not is_white(keys[atom]):
                out[0] = b" "
                out += cuts[atom] & after_word
                after_word = CUT
                size = offsets[atom + 1] - offsets[atom]
                memcpy(out, text + offsets[atom], 16)
                if size > 16:
                    memcpy(out, text + offsets[atom], size)
                out += size
                if has_vectors and size == 3:
                    atom += write_common(text, offsets + atom + 1, keys + atom + 1, cuts + atom + 1, &out)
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

    cdef Py_ssize_t write_line(self, Block block, size_t atom, Buffer* output) except -1 nogil:
        """Write one line without its end, and return the first atom of the next."""
        cdef Word word = Word(atom, atom)
        cdef Span text
        cdef bint more = True, after_word = False
        while more:
            more = next_word(block, &word)
            if atom < word.start:  # white space or dropped words
                text = self.boundary
                for atom in range(atom, word.start):
                    if block.keys[atom] == TAB:
                        append_byte(output, b"\t")
                        after_word = False
            else:
                text = self.delimiter
            if more:
                if after_word:
                    append(output, text.data, text.size)
                self.write_word(block, word, output)
                atom, after_word = word.end, True
        return word.end

    cdef int write_word(self, Block block, Word word, Buffer* output) except -1 nogil:
        cdef Span text = surface(block, word) if self.label < 0 else label_of(block, <Label>self.label, word)
        cdef size_t space = stretch_end(block, word.start, word.end)
        if space == word.end or self.delimiter.size != 1 or self.delimiter.data[0] != b" ":
            return append(output, text.data, text.size)
        for space in range(word.start, word.end):  # spaces cannot show a word with a space in it
            text = self.boundary if is_white(block.keys[space]) else surface(block, Word(space, space + 1))
            append(output, text.data, text.size)
        return 0


cdef class MecabWriter(Writer):
    """A line for each word with its features, and EOS after each sentence."""

    cdef int write(self, Block block, Buffer* output) except -1 nogil:
        cdef Word word = Word(0, 0)
        cdef Span text
        while word.end < block.count:
            while next_word(block, &word):
                text = surface(block, word)
                append(output, text.data, text.size)
                append_byte(output, b"\t")
                text = label_of(block, FEATURES, word)
                append(output, text.data, text.size)
                append_byte(output, b"\n")
            append(output, b"EOS\n", 4)
        return 0
