"""A hash table of words, for counting them and for looking them up by their bytes."""

cimport cython
from libc.stdint cimport uint32_t, uint8_t
from libc.stdlib cimport free

from mmtools.kernel.core.memory cimport Buffer, Span, append, append_span, zeroed, zeroed_table


cdef int clear_table(WordTable* table, size_t room) except -1 nogil:
    """Leave it empty, and at most half full after so many keys."""
    cdef size_t slot_count = 16
    while slot_count < 2 * room:
        slot_count *= 2
    zeroed(&table.slots, slot_count * sizeof(WordSlot))
    table.text.size = table.used.size = 0
    return 0


cdef inline int occupy(WordTable* table, WordSlot* slot, WordSlot content) except -1 nogil:
    cdef uint32_t index = slot - <WordSlot*>table.slots.data
    slot[0] = content
    return append(&table.used, &index, 4)


cdef int enlarge(WordTable* table) except -1 nogil:
    cdef WordTable old = table[0]
    cdef Buffer larger = Buffer(NULL, 0, 0)
    cdef WordSlot content
    cdef Probe probe
    cdef size_t number
    zeroed_table(&larger, 2 * old.slots.size)
    table.slots, table.used.size = larger, 0
    for number in range(key_count(&old)):  # `used` is rewritten in place, each index after it is read
        content = nth_slot(&old, number)[0]
        probe = probe_for(Span(table.text.data + content.place, content.size))
        occupy(table, find_slot(table, &probe), content)
    free(old.slots.data)
    return 0


cdef WordSlot* add_key(WordTable* table, const Probe* probe) except NULL nogil:
    if (table.text.size + probe.key.size) >> 32:
        with gil:
            raise OverflowError("the different words take more than 4 GiB")
    if 2 * (key_count(table) + 1) * sizeof(WordSlot) > table.slots.size:
        enlarge(table)
    cdef WordSlot* slot = find_slot(table, probe)
    occupy(table, slot, WordSlot(probe.head, probe.neck, probe.key.size, table.text.size, 0, 0))
    append_span(&table.text, probe.key)
    return slot


@cython.final
cdef class OwnedTable:
    """A table that Python holds. An empty key is left out."""

    def __cinit__(self):
        clear_table(&self.table, 0)

    def __init__(self, dict values not None):
        cdef bytes key, padded
        cdef Probe probe
        clear_table(&self.table, 2 * len(values))  # a sparse table says no at the first slot
        for key, value in values.items():
            if key:
                padded = key + bytes(HEAD_BYTES)
                probe = probe_for(Span(<const uint8_t*><char*>padded, len(key)))
                slot_with(&self.table, &probe).value = value

    def __dealloc__(self):
        free(self.table.slots.data)
        free(self.table.text.data)
        free(self.table.used.data)

    def items(self):
        """Each key with its value, oldest first."""
        cdef size_t number
        cdef const WordSlot* slot
        cdef list items = []
        for number in range(key_count(&self.table)):
            slot = nth_slot(&self.table, number)
            items.append(((<char*>self.table.text.data)[slot.place : slot.place + slot.size], slot.value))
        return items
