from libc.stdint cimport uint16_t, uint32_t, uint64_t

cdef extern from "tagging/vector_picking.h" nogil:
    enum: TEMPLATES_IN_CONTEXT, PICKED_AT_ONCE
    ctypedef struct WeightTable:
        const uint64_t* slots
        const uint16_t* pilots
        uint32_t units
        uint32_t group_shift
    ctypedef struct Doubt:
        uint32_t word
        uint32_t word_class
        uint64_t prior
    uint32_t feature_key_of(uint32_t template, uint32_t own, uint32_t other)
    uint32_t slot_of_key(uint32_t key, uint32_t pilot, uint32_t units)
    void pick_by_weights(WeightTable table, const uint32_t* names, const Doubt* doubts, size_t count, uint16_t* picks)

cdef enum:
    UNIT_SLOTS = 256
    MOST_UNITS = 4095


cdef inline uint64_t weights_for(const WeightTable* table, uint32_t key) noexcept nogil:
    """Six signed bytes, which are 0 for a key that the table lacks."""
    cdef uint64_t slot = table.slots[slot_of_key(key, table.pilots[key >> table.group_shift], table.units)]
    return slot << 16 >> 16 if slot >> 48 == <uint16_t>key else 0
