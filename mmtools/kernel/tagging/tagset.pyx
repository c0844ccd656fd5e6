"""Reads a universal tag, a lemma and a reading out of a word's features."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t, uint8_t
from libc.string cimport memchr, memcpy, memmove, strlen

from mmtools.kernel.core.block cimport (
    FEATURES, LEMMA, READING, UPOS, Block, Word, atom_kind, first_point, is_punctuation, surface,
)
from mmtools.kernel.core.characters cimport OTHER, PUNCTUATION, REPLACEMENT
from mmtools.kernel.core.memory cimport Buffer, Span, contents, resized, span_of
from mmtools.kernel.core.word_table cimport HEAD_BYTES, OwnedTable, value_for

cdef enum:
    NAME_BYTES = 6
    LONGEST_POS = 200
    LIST_BITS = IS_IN_POS | IS_IN_DROP_POS

UNIVERSAL_TAGS = "NOUN PROPN VERB ADJ AUX PUNCT SYM NUM PRON PART ADP ADV CCONJ DET INTJ SCONJ X".split()
ROLES = {name: number << ROLE_SHIFT for number, name in enumerate("none noun content stem helper prefix suffix".split())}
IN_POS, IN_DROP_POS, FINER, IN_PARTICLE = IS_IN_POS, IS_IN_DROP_POS, HAS_FINER_ROWS, MAY_BE_IN_PARTICLE

cdef bytes HELD_NAMES = b"".join([name.encode().ljust(NAME_BYTES, b"\0") for name in ["X", *UNIVERSAL_TAGS]])
cdef const char* NAMES = HELD_NAMES


cdef inline bint is_symbol(Block block, Word word) noexcept nogil:
    cdef size_t atom
    for atom in range(word.start, word.end):
        if atom_kind(block, atom) not in (OTHER, PUNCTUATION) or first_point(block, atom) == REPLACEMENT:
            return False
    return True


cdef inline Span without_gloss(Span lexeme) noexcept nogil:
    """UniDic tells some apart by what follows a hyphen, as in ライト-light."""
    cdef const uint8_t* hyphen = <const uint8_t*>memchr(lexeme.data + 1, b"-", lexeme.size - 1)
    return lexeme if hyphen == NULL else Span(lexeme.data, hyphen - lexeme.data)


cdef const Buffer* in_other_kana(Span reading, bint to_katakana, Buffer* memory) except NULL nogil:
    cdef uint8_t* out = <uint8_t*>resized(memory, reading.size)
    cdef size_t place
    cdef uint32_t point, first = 0x41 if to_katakana else 0xA1  # ぁ or ァ
    memmove(out, reading.data, reading.size)
    for place in range(2, reading.size):
        point = (out[place - 1] & 63) << 6 | out[place] & 63
        if out[place - 2] == 0xE3 and first <= point <= first + 0x55:
            point = point + 0x60 if to_katakana else point - 0x60
            out[place - 1], out[place] = 0x80 | point >> 6, 0x80 | point & 63
    return memory


@cython.final
cdef class Tagset:
    """`rows` are by the first features, with commas. `words` refine them by lemma: each has a universal tag, for
    which it holds, and above 16 bits the row that takes its place. `particles` are pairs of words that make one.

    `pos` and `drop_pos` may name universal tags; the rows have the bits for any others.
    """

    def __init__(self, kind, dict rows not None, dict words not None, particles, *, pos, drop_pos, bint content, bint compounds):
        self.rows, self.words, self.particles = OwnedTable(rows), OwnedTable(words), OwnedTable(dict.fromkeys(particles, 1))
        self.is_chinese, self.reads_hiragana = kind.name == "jieba", kind.name == "jumandic"
        self.has_pos, self.is_filtering = bool(pos), bool(pos or drop_pos)
        self.content, self.compounds, self.held_noun = content, compounds, kind.noun.encode()
        self.noun = span_of(self.held_noun)
        self.width, self.lemma_field, self.lexeme_field, self.reading_field, self.sound_field = [
            min(number, MOST_FIELDS)
            for number in (kind.width, kind.lemma_field, kind.lexeme_field, kind.reading_field, kind.sound_field)
        ]
        for number, name in enumerate(["X", *UNIVERSAL_TAGS]):
            self.universal_bits[number] = IS_IN_POS * (name in pos) | IS_IN_DROP_POS * (name in drop_pos)

    cdef uint64_t classify(self, Span features) noexcept nogil:
        """The universal tag and the role of the finest row that fits, with the bits for the lists of any that fits."""
        cdef uint8_t padded[LONGEST_POS + HEAD_BYTES]
        cdef size_t end = 0, size = min(features.size, <size_t>LONGEST_POS)
        cdef uint64_t row = HAS_FINER_ROWS, found = 0
        memcpy(padded, features.data, size)
        padded[size] = b","
        while row & HAS_FINER_ROWS and end < size:
            end = <uint8_t*>memchr(padded + end + 1, b",", size - end) - padded
            row = value_for(&self.rows.table, Span(&padded[0], end))
            found = (found | row) & LIST_BITS | (row if row & UNIVERSAL_MASK else found) & (UNIVERSAL_MASK | ROLE_MASK)
        return found

    cdef uint64_t refined(self, Block block, Word word, Span lemma, uint64_t row) noexcept nogil:
        """By what the word itself is."""
        cdef uint64_t universal = row & UNIVERSAL_MASK, listed
        cdef uint8_t padded[LONGEST_POS + HEAD_BYTES]
        # Dictionaries call a mark that they lack a noun.
        if universal in (NOUN, PROPN, SYM, PUNCT, NO_UNIVERSAL) and is_symbol(block, word):
            if universal != PUNCT or self.is_chinese:
                return row & LIST_BITS * (universal not in (NOUN, PROPN)) | (PUNCT if is_punctuation(block, word) else SYM)
        elif universal == NOUN or self.content and universal in (VERB, ADJ):
            if 0 < lemma.size <= LONGEST_POS:
                memcpy(padded, lemma.data, lemma.size)
                listed = value_for(&self.words.table, Span(&padded[0], lemma.size))
                if listed & UNIVERSAL_MASK == universal:
                    return row & LIST_BITS | listed >> 16
        return row

    cdef bint is_wanted(self, uint64_t row) noexcept nogil:
        cdef uint64_t bits = row | self.universal_bits[row & UNIVERSAL_MASK]
        if self.content and not NOMINAL <= role_in(row) <= HELPER:
            return False
        return (bits & IS_IN_POS or not self.has_pos) and not bits & IS_IN_DROP_POS

    cdef int describe(self, Block block, Word word, uint64_t row, bint sets_lemma, Span* labels) except -1 nogil:
        """Set the other labels by the features. `row` is from classify, and is returned refined."""
        cdef Fields fields
        split_fields(labels[<int>FEATURES], MOST_FIELDS, &fields)
        cdef Span lemma = field_at(&fields, self.lemma_field), reading = field_at(&fields, self.reading_field)
        row = self.refined(block, word, lemma if lemma.size else surface(block, word), row)
        cdef const char* name = NAMES + NAME_BYTES * (row & UNIVERSAL_MASK)
        labels[<int>UPOS] = Span(<const uint8_t*>name, strlen(name))
        if row & UNIVERSAL_MASK != PROPN and field_at(&fields, self.lexeme_field).size:  # a name's is its reading
            lemma = without_gloss(field_at(&fields, self.lexeme_field))
        if sets_lemma and lemma.size:
            labels[<int>LEMMA] = lemma
        if self.is_chinese:
            labels[<int>READING], labels[<int>FEATURES].size = reading, fields.starts[1] - 1
        elif reading.size:
            labels[<int>READING] = contents(in_other_kana(reading, True, &block.scratch.katakana))
        return row
