"""Reads a universal tag, a lemma and a reading out of a word's features."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t, uint8_t
from libc.string cimport memchr, memcpy, strlen

from mmtools.kernel.core.block cimport (
    DROPPED, FEATURES, LEMMA, READING, UPOS, Block, LabelText, Word, add_label, atom_kind, first_point,
    is_punctuation,
)
from mmtools.kernel.core.characters cimport OTHER, PUNCTUATION, REPLACEMENT
from mmtools.kernel.core.memory cimport Buffer, Span, contents, resized
from mmtools.kernel.core.word_table cimport HEAD_BYTES, OwnedTable, value_for

cdef enum:
    NAME_BYTES = 6
    LONGEST_POS = 200

UNIVERSAL_TAGS = "NOUN PROPN VERB ADJ AUX PUNCT SYM ADP ADV CCONJ DET INTJ NUM PART PRON SCONJ X".split()
IN_POS, FINER, NO_FIELD_NUMBER = IS_IN_POS, HAS_FINER_ROWS, NO_SUCH_FIELD

cdef bytes HELD_NAMES = b"".join([name.encode().ljust(NAME_BYTES, b"\0") for name in ["X", *UNIVERSAL_TAGS]])
cdef const char* NAMES = HELD_NAMES


cdef inline bint is_symbol(Block block, Word word) noexcept nogil:
    cdef size_t atom
    for atom in range(word.start, word.end):
        if atom_kind(block, atom) not in (OTHER, PUNCTUATION) or first_point(block, atom) == REPLACEMENT:
            return False
    return True


cdef const Buffer* as_katakana(Span reading, Buffer* memory) except NULL nogil:
    cdef uint8_t* out = <uint8_t*>resized(memory, reading.size)
    cdef size_t place
    cdef uint32_t point
    memcpy(out, reading.data, reading.size)
    for place in range(2, reading.size):
        point = (out[place - 1] & 63) << 6 | out[place] & 63
        if out[place - 2] == 0xE3 and 0x41 <= point <= 0x96:  # ぁ to ゖ
            out[place - 1], out[place] = 0x80 | (point + 0x60) >> 6, 0x80 | (point + 0x60) & 63
    return memory


@cython.final
cdef class Tagset:
    """`rows` are by the first features, with commas. `pos` are universal tags, or none to keep all words.

    `field_numbers` are the count of the features, and the places of the lemma, the reading and the pronunciation.
    """

    def __init__(self, dict rows not None, pos, field_numbers, bint is_chinese):
        self.rows, self.is_filtering, self.is_chinese = OwnedTable(rows), bool(pos), is_chinese
        self.width, self.lemma_field, self.reading_field, self.sound_field = [
            min(number, MOST_FIELDS) for number in field_numbers
        ]
        for number, name in enumerate(["X", *UNIVERSAL_TAGS]):
            self.is_in_pos[number] = name in pos

    cdef uint64_t classify(self, Span features) noexcept nogil:
        """The universal tag of the finest row that fits, with IS_IN_POS if any that fits has it."""
        cdef uint8_t padded[LONGEST_POS + HEAD_BYTES]
        cdef size_t end = 0, size = min(features.size, <size_t>LONGEST_POS)
        cdef uint64_t row = HAS_FINER_ROWS, found = 0
        memcpy(padded, features.data, size)
        padded[size] = b","
        while row & HAS_FINER_ROWS and end < size:
            end = <uint8_t*>memchr(padded + end + 1, b",", size - end) - padded
            row = value_for(&self.rows.table, Span(&padded[0], end))
            found = (found | row) & IS_IN_POS | ((row & UNIVERSAL_MASK) or (found & UNIVERSAL_MASK))
        return found

    cdef int describe(self, Block block, Word word, Span features, uint64_t row, bint sets_lemma) except -1 nogil:
        """Set the word's labels, or drop it. `row` is from classify. The features must not lie in the block's label text."""
        cdef size_t byte = block.offsets[word.start]
        cdef uint64_t universal = row & UNIVERSAL_MASK
        cdef Fields fields
        cdef Span text
        # Dictionaries call a mark that they lack a noun.
        if universal in (NOUN, PROPN, SYM, PUNCT, NO_UNIVERSAL) and is_symbol(block, word):
            row *= universal not in (NOUN, PROPN)
            if universal != PUNCT or self.is_chinese:
                universal = PUNCT if is_punctuation(block, word) else SYM
        if self.is_filtering and not (row & IS_IN_POS or self.is_in_pos[universal]):
            block.cuts[word.start] |= DROPPED
            return 0
        cdef const char* name = NAMES + NAME_BYTES * universal
        add_label(block, UPOS, byte, LabelText(<const uint8_t*>name, 0, strlen(name)))
        split_fields(features, MOST_FIELDS, &fields)
        text = field_at(&fields, self.lemma_field)
        if sets_lemma and text.size:
            block.set_label(LEMMA, byte, text.data, text.size)
        text = field_at(&fields, self.reading_field)
        if text.size:
            text = text if self.is_chinese else contents(as_katakana(text, &block.scratch.katakana))
            block.set_label(READING, byte, text.data, text.size)
        return block.set_label(FEATURES, byte, features.data, fields.starts[1] - 1 if self.is_chinese else features.size)
