"""Gives another row to a word whose reading depends on its neighbours: a numeral, a counter, or a noun after a noun."""

from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.block cimport Block, surface
from mmtools.kernel.core.memory cimport Buffer, Span, __builtin_prefetch, append, append_span, contents, resized
from mmtools.kernel.core.rows cimport (
    LINE_END, NO_ROW, Row, TaggedWord, row_at, tagged_count, tagged_words, traits_of, word_of,
)
from mmtools.kernel.core.word_table cimport Probe, WordSlot, first_slot, probe_for, slot_with
from mmtools.kernel.tagging.labelling cimport (
    IS_KANJI_NOUN, IS_NUMERAL, IS_USERS, MAY_BE_COUNTER, MAY_VARY, VARIES_AFTER_NOUN, Labeller,
)
from mmtools.kernel.tagging.numerals cimport Numeral, Numerals, change_sound, read_numeral

cdef enum:
    KEY_HEAD = 8  # a row and a token, before the reading
    ROW_BITS = 30  # far more rows than fit in memory

cdef struct Setting:  # all that a word's reading can depend on; the first three are its key
    uint32_t row             # and above it, whether it follows a noun
    uint32_t numeral_before  # and above it, whether that follows a month
    uint32_t row_after       # and above it, whether the word does
    uint32_t word
    uint32_t before          # the traits of the word that it touches, if any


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
        if numeral.ending != 0x4F55 or word.end - word.start > 1 or may_count and traits_of(block, word[1].row) & (MAY_BE_COUNTER | IS_NUMERAL):
            reading[0] = contents(numeral.reading)
    return 0


cdef inline uint8_t mark_for(uint32_t traits, uint32_t before) noexcept nogil:
    if not (traits & MAY_VARY and before & (IS_NUMERAL | IS_KANJI_NOUN)):
        return 0
    return b"=" if before & IS_NUMERAL else b"+"


cdef Py_ssize_t varied_row(Block block, Labeller labeller, const TaggedWord* word, uint32_t before) except -1 nogil:
    cdef uint8_t mark = mark_for(traits_of(block, word.row), before)
    cdef Buffer* key = &block.scratch.variant_key
    cdef Span reading = Span(NULL, 0)
    cdef Row row = row_at(block, word.row)[0]
    cdef size_t token = labeller.marked_token(mark, surface(block, word_of(word)), row.token, False) if mark else row.token
    if labeller.numerals is not None and not traits_of(block, word.row) & IS_USERS:
        read_by_rule(block, labeller.numerals, word, before & IS_NUMERAL, &reading)
    if token == row.token and not reading.size:
        return word.row
    key.size = 0
    append(key, &word.row, 4)
    append(key, &token, 4)
    if reading.size:
        append_span(key, reading)
    cdef Probe probe = probe_for(contents(key))
    cdef WordSlot* slot = slot_with(&block.memo.variants, &probe)
    if not slot.value:
        slot.value = labeller.new_row(block, word_of(word), row.record, token, Span(key.data + KEY_HEAD, reading.size))
    return slot.value


cdef inline uint32_t month_bit(Block block, const TaggedWord* word) noexcept nogil:
    return <uint32_t>(word.start > 0 and block.keys[word.start - 1] == 0x6708) << ROW_BITS


cdef size_t find_settings(Block block, Setting* settings) noexcept nogil:
    """Of the words that may be read otherwise, with no branch. The keys are not filled in."""
    cdef const TaggedWord* words = tagged_words(block)
    cdef uint32_t traits, before = 0, passed = 0
    cdef size_t k, count = 0
    for k in range(tagged_count(block)):
        traits = traits_of(block, words[k].row)
        before &= -<uint32_t>((words[k].start == passed) & (words[k].row != LINE_END))
        settings[count].word, settings[count].before = k, before
        count += ((before | traits) & IS_NUMERAL != 0) | ((before & IS_KANJI_NOUN != 0) & (traits & VARIES_AFTER_NOUN != 0))
        before = traits & ~(IS_KANJI_NOUN * (before & IS_NUMERAL != 0))  # a counter makes no compound with what follows
        passed = words[k].end
    return count


cdef inline Probe probe_of(const Setting* setting) noexcept nogil:
    return probe_for(Span(<const uint8_t*>setting, 12))


cdef int read_in_context(Block block, Labeller labeller) except -1 nogil:
    if labeller.numerals is None and (labeller.tagset.is_chinese or not labeller.reads_in_context):
        return 0
    cdef Setting* settings = <Setting*>resized(&block.scratch.settings, tagged_count(block) * sizeof(Setting))
    cdef size_t k, count = find_settings(block, settings)
    cdef TaggedWord* word
    cdef WordSlot* slot
    cdef Probe probe
    cdef uint32_t before
    for k in range(count):
        word, before = tagged_words(block) + settings[k].word, settings[k].before
        settings[k].row = word.row | <uint32_t>(before & IS_KANJI_NOUN != 0) << ROW_BITS
        settings[k].numeral_before = (word - 1).row | month_bit(block, word - 1) if before & IS_NUMERAL else NO_ROW
        settings[k].row_after = NO_ROW
        if traits_of(block, word.row) & IS_NUMERAL:
            settings[k].row_after = (word[1].row if word[1].start == word.end else <uint32_t>LINE_END) | month_bit(block, word)
    for k in range(count):
        probe = probe_of(settings + min(k + 8, count - 1))
        __builtin_prefetch(first_slot(&block.memo.settings, &probe))
        word, probe = tagged_words(block) + settings[k].word, probe_of(settings + k)
        slot = slot_with(&block.memo.settings, &probe)
        if not slot.value:
            slot.value = varied_row(block, labeller, word, settings[k].before)
        word.row = slot.value
    return 0
