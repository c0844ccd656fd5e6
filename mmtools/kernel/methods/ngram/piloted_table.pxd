from libc.stdint cimport int16_t, uint16_t, uint32_t, uint64_t

cdef enum:
    PILOTED_DIRECT_SLOTS = 0x11000  # a slot for each symbol, and then for each three kinds

cdef struct PilotedTable:  # a perfect hash: each group of keys has a pilot that gives its keys slots of their own
    const uint64_t* direct
    const uint64_t* slots
    const uint16_t* pilots
    uint64_t slot_count
    uint64_t group_count

cdef void weigh_piloted(const PilotedTable* table, const uint32_t* places, size_t count, int16_t* sums) noexcept nogil
