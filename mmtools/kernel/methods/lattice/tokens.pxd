# A dictionary's entries, as the searches see them.

from libc.stdint cimport int16_t, uint16_t

cdef enum:
    # Entries of one spelling stand together, and those that can be on a best path come first, in the
    # reverse of MeCab's order.
    LAST_USEFUL = 1
    LAST = 2
    RARE = 4   # text hardly ever has the word as this entry, so the tagger does not weigh it
    TAKEN = 8  # from a .dic file; the bits above say how far from here the file has it
    MOVE_SHIFT = 4

cdef struct MecabToken:
    uint16_t left_id
    uint16_t right_id
    int16_t cost
    uint16_t ends
