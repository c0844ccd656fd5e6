"""One of MeCab's .dic files, read in place. It has no checksums, so each index is bounded where it is used."""

cimport cython
from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memchr

from mmtools.kernel.core.memory cimport Buffer, Span, View, __builtin_prefetch, reserve
from mmtools.kernel.trie.matches cimport WINDOW, Found
from mmtools.kernel.trie.trie cimport MAX_ENTRY

cdef struct Walker:
    uint32_t start  # in the window
    uint32_t base


cdef inline bint follow(const Unit* units, size_t last_unit, uint32_t* base, const uint8_t* text, size_t size) noexcept nogil:
    """Does the trie go on with these bytes? There is no branch, so that the waits of many walks overlap."""
    cdef bint fits = True
    cdef size_t k
    cdef Unit unit
    for k in range(size):
        unit = units[min(<size_t>base[0] + text[k] + 1, last_unit)]
        fits &= unit.check == base[0]
        base[0] = unit.base & -<uint32_t>fits
    return fits


cdef inline uint32_t value_at(const Unit* units, size_t last_unit, uint32_t base) noexcept nogil:
    """Of the key that ends here, or 0."""
    cdef Unit unit = units[min(<size_t>base, last_unit)]
    return ~unit.base & -<uint32_t>((unit.check == base) & (unit.base < 0))


@cython.final
cdef class DicFile:
    """`error` is raised if it turns out to be damaged."""

    def __init__(self, units, tokens, features, error):
        cdef View unit_view = View(units), token_view = View(tokens), feature_view = View(features)
        self.held_parts, self.error = [unit_view, token_view, feature_view], error
        if unit_view.size < sizeof(Unit) or unit_view.size % sizeof(Unit) or token_view.size % sizeof(FileToken):
            raise error
        self.units, self.last_unit = <const Unit*>unit_view.data, unit_view.size // sizeof(Unit) - 1
        self.tokens, self.token_count = <const FileToken*>token_view.data, token_view.size // sizeof(FileToken)
        self.features, self.feature_bytes = feature_view.data, feature_view.size

    cdef uint32_t value_spelled(self, Span text) noexcept nogil:
        cdef uint32_t base = self.units[0].base
        if not (text.size and follow(self.units, self.last_unit, &base, text.data, text.size)):
            return 0
        return value_at(self.units, self.last_unit, base)

    cdef int add_matches(self, const uint8_t* text, const uint32_t* offsets, size_t room, Buffer* found) except -1 nogil:
        """A Found, with its value for a node, for each key that starts in the first WINDOW of `room` characters.

        All walks read their first character, then those still alive their second, and so on.
        """
        cdef Walker walkers[WINDOW]
        cdef Walker walker
        cdef const Unit* units = self.units
        cdef size_t k, alive, place, length = 0, count = min(room, <size_t>WINDOW), last_unit = self.last_unit
        cdef Found* out
        cdef bint fits
        for k in range(count):
            walkers[k] = Walker(k, units[0].base)
        while count and length < MAX_ENTRY:
            alive = 0
            count -= walkers[count - 1].start + length == room
            for k in range(count):
                walker = walkers[k]
                place = walker.start + length
                fits = follow(units, last_unit, &walker.base, text + offsets[place], offsets[place + 1] - offsets[place])
                __builtin_prefetch(units + min(<size_t>walker.base, last_unit))
                __builtin_prefetch(units + min(<size_t>walker.base + text[offsets[place + 1]] + 1, last_unit))
                walkers[alive] = walker
                alive += fits
            count, length = alive, length + 1
            reserve(found, count * sizeof(Found))
            out = <Found*>(found.data + found.size)
            for k in range(count):
                out[0] = Found(walkers[k].start, length, value_at(units, last_unit, walkers[k].base))
                out += out.node != 0
            found.size = <uint8_t*>out - found.data
        return 0

    cdef Span features_of(self, size_t token) noexcept nogil:
        cdef size_t start = min(<size_t>self.tokens[token].feature_place, self.feature_bytes)
        cdef const uint8_t* end = <const uint8_t*>memchr(self.features + start, 0, self.feature_bytes - start)
        return Span(self.features + start, 0 if end == NULL else end - self.features - start)
