"""Front coding: each line is a byte that says how much it shares with the line before, and then the rest."""

from libc.stdint cimport uint8_t
from libc.string cimport memchr, memcpy

from mmtools.kernel.core.memory cimport OwnedBuffer, View, append, append_byte, as_bytes, reserve


cdef size_t line_size(const uint8_t* start, const uint8_t* end) except 0:
    """With its LF."""
    cdef const uint8_t* newline = <const uint8_t*>memchr(start, b"\n", end - start)
    if newline == NULL:
        raise ValueError("a line has no end")
    return newline + 1 - start


def front_coded(lines):
    """Each line ends in LF."""
    cdef View view = View(lines)
    cdef OwnedBuffer coded = OwnedBuffer()
    cdef size_t start = 0, earlier = 0, size, shared
    while start < view.size:
        size, shared = line_size(view.data + start, view.data + view.size), 0
        while shared < min(size - 1, start - earlier, <size_t>255) and view.data[start + shared] == view.data[earlier + shared]:
            shared += 1
        append_byte(&coded.buffer, shared)
        append(&coded.buffer, view.data + start + shared, size - shared)
        earlier, start = start, start + size
    return as_bytes(&coded.buffer)


def front_decoded(coded):
    """Raises ValueError for bytes that front_coded did not write."""
    cdef View view = View(coded)
    cdef OwnedBuffer lines = OwnedBuffer()
    cdef size_t place = 0, earlier = 0, size, shared
    while place < view.size:
        shared, size = view.data[place], line_size(view.data + place + 1, view.data + view.size)
        if shared > lines.buffer.size - earlier:
            raise ValueError("a line shares more than the one before has")
        reserve(&lines.buffer, shared + size)
        memcpy(lines.buffer.data + lines.buffer.size, lines.buffer.data + earlier, shared)
        earlier = lines.buffer.size
        lines.buffer.size += shared
        append(&lines.buffer, view.data + place + 1, size)
        place += 1 + size
    return as_bytes(&lines.buffer)
