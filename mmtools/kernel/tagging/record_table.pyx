"""The table of a bundled dictionary, which finds the records of common words by their bytes.

A slot has a record's place, and below it a few bits of the word's hash. Slots are probed in a row, and the
commonest words were put in first, so nearly every word of a text is in the first slot that it tries.
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t, uint8_t
from libc.string cimport memcmp, memcpy

from mmtools.kernel.core.bitmap cimport take_lowest
from mmtools.kernel.core.memory cimport SLACK, Span, View
from mmtools.kernel.core.rows cimport TaggedWord, word_of
from mmtools.kernel.core.vector cimport has_vectors
from mmtools.kernel.tagging.records cimport RECORD_ALIGNMENT, Record
from mmtools.kernel.tagging.usual_text cimport GivenText, given_surface

cdef extern from "tagging/vector_looking_up.h" nogil:
    enum: CHECK_BITS, HEAD, WORDS_IN_MASK
    uint32_t hash_of_head(uint64_t low, uint64_t high, size_t size)
    uint64_t try_first_slots(
        const uint8_t* text, const uint32_t* offsets, const uint32_t* words, size_t count, const uint32_t* slots,
        size_t first_slots, const uint8_t* records, uint32_t* places
    )

cdef enum:
    CHECK_MASK = (1 << CHECK_BITS) - 1
    LONGEST_SPELLING = 255
    SPARE_SLOTS = 1024  # past the last at which a search may start


cdef inline uint32_t hash_of(Span word) noexcept nogil:
    cdef uint64_t head[2]
    cdef size_t size = min(word.size, <size_t>HEAD)
    memcpy(head, word.data, HEAD)
    head[0] &= ~0ULL >> 64 - 8 * min(size, <size_t>8)
    head[1] &= ~0ULL >> 128 - 8 * size if size > 8 else 0
    return hash_of_head(head[0], head[1], word.size)


cdef inline size_t first_slot(uint32_t hash, size_t first_slots) noexcept nogil:
    return <uint64_t>hash * first_slots >> 32


def lay_out_table(records):
    """From each word and its record, the commonest first, to the bytes of the slots and the records."""
    cdef size_t first_slots = 2 * len(records) + 1, slot
    cdef bytearray held_slots = bytearray(4 * (first_slots + SPARE_SLOTS))
    cdef bytearray store = bytearray(RECORD_ALIGNMENT)  # an empty slot leads to this, which no word has for a size
    cdef uint32_t* slots = <uint32_t*><char*>held_slots
    cdef uint32_t hash
    cdef bytes padded
    for word, record in records:
        if len(word) > LONGEST_SPELLING:
            continue
        store += bytes(-(len(store) + len(word)) % <object>RECORD_ALIGNMENT) + word
        padded = word + bytes(<object>HEAD)
        hash = hash_of(Span(padded, len(word)))
        slot = first_slot(hash, first_slots)
        while slots[slot]:
            slot += 1
        if slot + 1 == first_slots + SPARE_SLOTS or len(store) // RECORD_ALIGNMENT >> 32 - CHECK_BITS:
            raise OverflowError("the words do not fit a table")
        slots[slot] = len(store) // RECORD_ALIGNMENT << CHECK_BITS | hash & CHECK_MASK
        store += bytes([len(word)]) + record[1:]
    return bytes(held_slots), bytes(store) + bytes(SLACK)


@cython.final
cdef class Table:
    """It is not checked, so it must come from a file that is trusted."""

    def __init__(self, slots, records):
        self.slots, self.records = View(slots), View(records)
        self.first_slots = self.slots.size // 4 - SPARE_SLOTS

    cdef size_t look_up(
        self, GivenText text, const TaggedWord* words, size_t count, uint32_t* places, uint32_t* misses
    ) noexcept nogil:
        """List the words that it lacks, and return their number."""
        cdef size_t k, size, first = 0, missed = 0
        cdef uint64_t doubts
        while first < count:
            size = min(count - first, <size_t>WORDS_IN_MASK)
            doubts = ~0ULL >> WORDS_IN_MASK - size
            if has_vectors:
                doubts = try_first_slots(
                    text.text, text.offsets, <const uint32_t*>(words + first), size, <const uint32_t*>self.slots.data,
                    self.first_slots, self.records.data, places + first
                )
            while doubts:
                k = first + take_lowest(&doubts)
                places[k], misses[missed] = self.probe(given_surface(text, word_of(words + k))), k
                missed += places[k] == 0
            first += size
        return missed

    cdef uint32_t probe(self, Span word) noexcept nogil:
        """The place of the word's record, or 0."""
        cdef uint32_t hash = hash_of(word)
        cdef const uint32_t* slot = <const uint32_t*>self.slots.data + first_slot(hash, self.first_slots)
        cdef const uint8_t* record
        while slot[0]:
            record = self.records.data + RECORD_ALIGNMENT * (slot[0] >> CHECK_BITS)
            if not (slot[0] ^ hash) & CHECK_MASK and (<const Record*>record).spelling_size == word.size:
                if memcmp(record - word.size, word.data, word.size) == 0:
                    return slot[0] >> CHECK_BITS
            slot += 1
        return 0
