# A hash table from strings of bytes to numbers. A key must be followed by HEAD_BYTES that can be read,
# as any that lies in a Buffer is.

cimport cython
from libc.stdint cimport uint32_t, uint64_t, uint8_t
from libc.string cimport memcmp, memcpy

from mmtools.kernel.core.memory cimport Buffer, Span, invariant

cdef enum:
    HEAD_BYTES = 12  # of a key stand in its slot, so that most look-ups touch nothing else

cdef struct WordSlot:
    uint64_t head
    uint32_t neck  # the bytes after the head's eight
    uint32_t size  # 0 in an empty slot
    uint32_t place  # of the key in WordTable.text
    uint32_t note
    uint64_t value

cdef struct WordTable:  # all Buffers, so that it can be part of a Block's Scratch
    Buffer slots
    Buffer text
    Buffer used  # the index of each slot that has a key, as 32 bits, oldest first

cdef struct Probe:
    Span key
    uint64_t head
    uint32_t neck
    uint64_t hash

cdef int clear_table(WordTable* table, size_t room) except -1 nogil
cdef WordSlot* add_key(WordTable* table, const Probe* probe) except NULL nogil


@cython.final
cdef class OwnedTable:
    cdef WordTable table


cdef inline Probe probe_for(Span key) noexcept nogil:
    cdef Probe probe
    cdef uint64_t rest = 0
    cdef size_t k
    invariant(key.size > 0, "a key is not empty")
    memcpy(&probe.head, key.data, 8)
    memcpy(&probe.neck, key.data + 8, 4)
    probe.key = key
    probe.head &= ~0ULL >> 64 - 8 * min(key.size, <size_t>8)
    probe.neck &= (1ULL << 8 * (max(min(key.size, <size_t>HEAD_BYTES), <size_t>8) - 8)) - 1
    probe.hash = (probe.head ^ probe.head >> 31) * 0x9E3779B97F4A7C15ULL + probe.neck * 0xD6E8FEB86659FD93ULL
    k = HEAD_BYTES
    while k < key.size:
        memcpy(&rest, key.data + min(k, key.size - 8), 8)
        probe.hash = (probe.hash ^ probe.hash >> 29 ^ rest) * 0x9E3779B97F4A7C15ULL
        k += 8
    probe.hash >>= 32
    return probe


cdef inline size_t key_count(const WordTable* table) noexcept nogil:
    return table.used.size // 4


cdef inline WordSlot* nth_slot(const WordTable* table, size_t number) noexcept nogil:
    return <WordSlot*>table.slots.data + (<const uint32_t*>table.used.data)[number]


cdef inline WordSlot* first_slot(const WordTable* table, const Probe* probe) noexcept nogil:
    invariant(table.slots.size > 0, "a table is cleared before its first use")
    return <WordSlot*>table.slots.data + (probe.hash & (table.slots.size // sizeof(WordSlot) - 1))


cdef inline WordSlot* find_slot(const WordTable* table, const Probe* probe) noexcept nogil:
    """The key's slot, or an empty one, whose value is 0."""
    cdef WordSlot* slot = first_slot(table, probe)
    while True:
        if (slot.head == probe.head) & (slot.neck == probe.neck) & (slot.size == probe.key.size):
            if slot.size <= HEAD_BYTES or memcmp(table.text.data + slot.place, probe.key.data, slot.size) == 0:
                return slot
        elif not slot.size:
            return slot
        slot += 1
        if <uint8_t*>slot == table.slots.data + table.slots.size:
            slot = <WordSlot*>table.slots.data


cdef inline uint64_t value_for(const WordTable* table, Span key) noexcept nogil:
    cdef Probe probe = probe_for(key)
    return find_slot(table, &probe).value


cdef inline WordSlot* slot_with(WordTable* table, const Probe* probe) except NULL nogil:
    """The key is added if it is new."""
    cdef WordSlot* slot = find_slot(table, probe)
    return slot if slot.size else add_key(table, probe)
