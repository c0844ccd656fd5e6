from libc.stdint cimport uint32_t, uint64_t, uint8_t
from libc.string cimport memcpy

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Span, invariant
from mmtools.kernel.core.word_table cimport WordSlot
from mmtools.kernel.methods.lattice.search cimport Chosen
from mmtools.kernel.tagging.offers cimport Offer, Option

cdef enum:
    LONGEST_KEY = 15  # bytes
    CHOICE_BITS = 8
    NO_CHOICE = (1 << CHOICE_BITS) - 1

cdef struct Key:  # a word's bytes, and in the last one their number; a longer word has a key that no slot has
    uint64_t low
    uint64_t high

cdef struct Known:  # all that is needed for most occurrences of a word
    uint32_t options  # the place of its class, which words share: a count, and options with costs over the least
    uint32_t record   # 0 if the word is not known yet
    uint32_t rows[2]  # the first that were chosen, each above the number of its option

cdef struct Slot:
    Key key
    Known known

cdef struct Record:  # followed by a token for each option, a row for each, and the pieces
    uint32_t options
    uint32_t option_count
    uint32_t piece_count  # their places are counted from the start of the word
    uint32_t has_own_lemma

cdef int prepare_memo(Block block, size_t most_bytes) except -1 nogil
cdef int add_record(Block block, const Offer* offer, Known* known) except -1 nogil
cdef int add_slot(Block block, Slot slot, size_t most_bytes) except -1 nogil
cdef WordSlot* long_word(Block block, Span text, uint32_t kept) except NULL nogil


cdef inline Key key_for(Span word) noexcept nogil:
    cdef Key key
    cdef size_t size = min(word.size, <size_t>LONGEST_KEY + 1)
    memcpy(&key, word.data, sizeof(key))
    key.low &= ~0ULL >> 64 - 8 * min(size, <size_t>8)
    key.high = key.high & (1ULL << 8 * (max(size, <size_t>8) & 7)) - 1 | <uint64_t>size << 56
    return key


cdef inline uint32_t hash_of(Key key) noexcept nogil:
    return ((key.low ^ key.low >> 31) * 0x9E3779B97F4A7C15ULL + (key.high ^ key.high >> 31) * 0xD6E8FEB86659FD93ULL) >> 32


cdef inline size_t slot_mask(Block block) noexcept nogil:
    return block.memo.slots.size // sizeof(Slot) - 2


cdef inline Slot* slots_of(Block block) noexcept nogil:
    """One is spare, so that none lies across two lines of the cache."""
    return <Slot*>(<size_t>block.memo.slots.data + sizeof(Slot) - 1 & -sizeof(Slot))


cdef inline Slot* slot_for(Slot* slots, size_t mask, Key key, size_t hash) noexcept nogil:
    """The key's, or an empty one."""
    cdef Slot* slot = slots + (hash & mask)
    while (slot.key.low ^ key.low) | (slot.key.high ^ key.high) and slot.key.high:
        hash += 1
        slot = slots + (hash & mask)
    return slot


cdef inline const Option* class_at(Block block, size_t place) noexcept nogil:
    """The cost of the first is how many follow."""
    return <const Option*>block.memo.classes.text.data + place


cdef inline Record* record_at(Block block, size_t place) noexcept nogil:
    invariant(0 < 4 * place < block.memo.records.size, "a word's record is in the memo")
    return <Record*>(block.memo.records.data + 4 * place)


cdef inline uint32_t* tokens_of(Record* record) noexcept nogil:
    return <uint32_t*>(record + 1)


cdef inline uint32_t* rows_of(Record* record) noexcept nogil:
    return tokens_of(record) + record.option_count


cdef inline Chosen* pieces_of(Record* record) noexcept nogil:
    return <Chosen*>(rows_of(record) + record.option_count)


cdef inline Known known_by(Block block, size_t record) noexcept nogil:
    cdef Known known
    known.options, known.record = record_at(block, record).options, record
    known.rows[0] = known.rows[1] = NO_CHOICE
    return known
