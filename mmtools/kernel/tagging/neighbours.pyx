"""Gives another row to a word whose reading depends on its neighbours: a numeral, a counter, or a noun after a noun."""

from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.block cimport Block, surface
from mmtools.kernel.core.memory cimport Buffer, Span, append, append_byte, append_span, contents
from mmtools.kernel.core.rows cimport LINE_END, Row, TaggedWord, row_at, tagged_count, tagged_words, traits_of, word_of
from mmtools.kernel.core.word_table cimport Probe, WordSlot, probe_for, slot_with
from mmtools.kernel.tagging.labelling cimport (
    IS_KANJI_NOUN, IS_NUMERAL, IS_SUFFIX, IS_USERS, MAY_VARY, VARIES_AFTER_NOUN, Labeller,
)
from mmtools.kernel.tagging.numerals cimport Numeral, Numerals, change_sound, read_numeral

cdef enum:
    KEY_HEAD = 5  # a row and a mark, before the reading


cdef int read_by_rule(Block block, Numerals numerals, const TaggedWord* word, bint follows_numeral, Span* reading) except -1 nogil:
    """Of a numeral, or of the counter after one. A unit such as 百 may be both."""
    cdef Numeral numeral
    cdef bint may_count = word[1].start == word.end and word[1].row != LINE_END
    if follows_numeral and read_numeral(block, word_of(word - 1), &numeral):
        reading[0] = numerals.counted(block, &numeral, word_of(word - 1), word_of(word)).counter
    if traits_of(block, word.row) & IS_NUMERAL and read_numeral(block, word_of(word), &numeral):
        if reading.size:
            numeral.reading.size = numeral.last_part = 0
            append_span(numeral.reading, reading[0])
        if may_count:
            change_sound(&numeral, numerals.counted(block, &numeral, word_of(word), word_of(word + 1)))
        # Where it counts nothing, 何 has two readings, which its entries allow for.
        if numeral.ending != 0x4F55 or word.end - word.start > 1 or may_count and traits_of(block, word[1].row) & (IS_SUFFIX | IS_NUMERAL):
            reading[0] = contents(numeral.reading)
    return 0


cdef int vary(Block block, Labeller labeller, TaggedWord* word, uint32_t before) except -1 nogil:
    """`before` has the traits of the word that it touches, if any."""
    cdef uint32_t traits = traits_of(block, word.row)
    cdef Buffer* key = &block.scratch.variant_key
    cdef Span reading = Span(NULL, 0)
    cdef uint8_t mark = 0
    if traits & MAY_VARY and before & (IS_NUMERAL | IS_KANJI_NOUN):
        mark = b"=" if before & IS_NUMERAL else b"+"
    if labeller.numerals is not None and not traits & IS_USERS:
        read_by_rule(block, labeller.numerals, word, before & IS_NUMERAL, &reading)
    if not (mark or reading.size):
        return 0
    key.size = 0
    append(key, &word.row, 4)
    append_byte(key, mark)
    if reading.size:
        append_span(key, reading)
    cdef Probe probe = probe_for(contents(key))
    cdef WordSlot* slot = slot_with(&block.memo.variants, &probe)
    cdef Row row
    if not slot.value:
        row = row_at(block, word.row)[0]
        if mark:
            row.token = labeller.marked_token(mark, surface(block, word_of(word)), row.token, False)
        slot.value = labeller.new_row(block, word_of(word), row.record, row.token, Span(key.data + KEY_HEAD, reading.size))
    word.row = slot.value
    return 0


cdef int read_in_context(Block block, Labeller labeller) except -1 nogil:
    cdef TaggedWord* words = tagged_words(block)
    cdef uint32_t traits, before = 0
    cdef size_t k
    if labeller.numerals is None and (labeller.tagset.is_chinese or not labeller.reads_in_context):
        return 0
    for k in range(tagged_count(block)):
        traits = traits_of(block, words[k].row)
        if ((before | traits) & IS_NUMERAL != 0) | ((before & IS_KANJI_NOUN != 0) & (traits & VARIES_AFTER_NOUN != 0)):
            if words[k].row != LINE_END:
                before *= k > 0 and words[k - 1].end == words[k].start
                vary(block, labeller, words + k, before)
                if before & IS_NUMERAL:  # a counter makes no compound with what follows
                    traits &= ~IS_KANJI_NOUN
        before = traits
    return 0
