"""Gives numerals and their counters the readings that they have together."""

from libc.stdint cimport uint32_t, uint64_t

from mmtools.kernel.core.bitmap cimport bits_from_bytes, take_lowest
from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Span, __builtin_prefetch, append_span, contents, resized
from mmtools.kernel.core.rows cimport LINE_END, UNIVERSAL_MASK, TaggedWord, word_of
from mmtools.kernel.core.word_table cimport Probe, WordSlot, first_slot, probe_for, slot_with
from mmtools.kernel.tagging.labelling cimport Labeller, packed_choice, take_choice
from mmtools.kernel.tagging.numerals cimport (
    MONTH_SIGN, WHAT_SIGN, Counted, Numeral, Numerals, change_sound, read_numeral,
)
from mmtools.kernel.tagging.records cimport Batch
from mmtools.kernel.tagging.traits cimport IS_NUMERAL, IS_USERS, MAY_BE_COUNTER, NUM, NUMERAL_BIT

cdef enum:
    KEY_BYTES = 12
    UNCHANGED = -1  # the value of a setting that leaves its word's reading alone

cdef struct Setting:  # of a word; the first three are all that its reading depends on, and are its key
    uint32_t choice  # the place of its record and its pick, in one number, times 2; and 1 if a month comes before
    uint32_t before  # the place of the numeral that it touches, or 0
    uint32_t after   # if it is a numeral, twice the place of the word that touches it, and 1 if that may count; or 0
    uint32_t word


cdef inline Setting setting_of(Block block, const Batch* batch, size_t k) noexcept nogil:
    cdef const TaggedWord* word = batch.words + k
    cdef Setting setting = Setting(2 * (batch.places[k] + batch.picks[k]), 0, 0, k)
    cdef size_t start = word.start
    if k and (word - 1).traits & IS_NUMERAL and (word - 1).end == start:
        setting.before, start = batch.places[k - 1], (word - 1).start
    if word.traits & IS_NUMERAL and word[1].start == word.end and word[1].row != LINE_END:
        setting.after = 2 * batch.places[k + 1] + (word[1].traits & (MAY_BE_COUNTER | IS_NUMERAL) != 0)
    setting.choice += start > 0 and block.keys[start - 1] == MONTH_SIGN
    return setting


cdef int read_by_rule(Block block, Numerals numerals, const TaggedWord* word, Setting setting, Span* reading) except -1 nogil:
    """Of a numeral, or of the counter after one. A unit such as 百 may be both."""
    cdef Counted counted = Counted(Span(NULL, 0), Span(NULL, 0), False)
    cdef Numeral numeral
    if setting.before and read_numeral(block, word_of(word - 1), &numeral):
        reading[0] = numerals.counted(block, &numeral, word_of(word - 1), word_of(word)).counter
    if word.traits & IS_NUMERAL and read_numeral(block, word_of(word), &numeral):
        if reading.size:
            numeral.reading.size = numeral.last_part = 0
            append_span(numeral.reading, reading[0])
        if setting.after:
            counted = numerals.counted(block, &numeral, word_of(word), word_of(word + 1))
            change_sound(&numeral, counted)
        if word.traits & UNIVERSAL_MASK != NUM and not counted.counter.size:  # a word such as 万一
            return 0
        # Where it counts nothing, 何 has two readings, which its entries allow for.
        if numeral.ending != WHAT_SIGN or word.end - word.start > 1 or setting.after & 1:
            reading[0] = contents(numeral.reading)
    return 0


cdef inline Probe probe_of(const Setting* setting) noexcept nogil:
    return probe_for(Span(<const unsigned char*>setting, KEY_BYTES))


cdef size_t list_settings(Block block, const Batch* batch, Setting* settings) noexcept nogil:
    """Of the numerals, and the words after them."""
    cdef uint64_t numerals, words, carried = 0
    cdef size_t k, word, count = 0
    for k in range((batch.count + 63) // 64):
        numerals = bits_from_bytes(batch.neighbour_traits + 64 * k, NUMERAL_BIT)
        words, carried = numerals | numerals << 1 | carried, numerals >> 63
        while words:
            word = 64 * k + take_lowest(&words)
            if batch.words[word].row != LINE_END and not batch.words[word].traits & IS_USERS:
                settings[count] = setting_of(block, batch, word)
                count += 1
    return count


cdef int read_numerals(Block block, Labeller labeller, Numerals numerals, Batch batch) except -1 nogil:
    """The same settings come again and again, so the worker keeps the row of each."""
    cdef Setting* settings = <Setting*>resized(&block.scratch.settings, batch.count * sizeof(Setting))
    cdef size_t k, count = list_settings(block, &batch, settings)
    cdef TaggedWord* word
    cdef WordSlot* slot
    cdef Span reading
    cdef Probe probe
    for k in range(count):
        probe = probe_of(settings + k)
        __builtin_prefetch(first_slot(&block.own.counted_rows, &probe))
    for k in range(count):
        word, probe, reading = batch.words + settings[k].word, probe_of(settings + k), Span(NULL, 0)
        slot = slot_with(&block.own.counted_rows, &probe)
        if not slot.value:
            read_by_rule(block, numerals, word, settings[k], &reading)
            slot.value = <uint64_t>UNCHANGED
            if reading.size:
                labeller.give_reading(block, word, reading)
                slot.value = packed_choice(word)
        if slot.value != <uint64_t>UNCHANGED:
            take_choice(word, slot.value)
    return 0
