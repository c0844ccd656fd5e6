"""Finds Chinese numerals and time words by rule, among the symbols of gap_features.

The gap tagger takes the result as a feature, so a standard that cuts them otherwise can overrule it.
Each gap inside one gets a letter: n in a number of digits, k in one of Han numerals, p before a per
cent sign, o after the ordinal prefix, f in a fraction, t before the unit of a date or time.
"""

from libc.stdint cimport uint8_t

from mmtools.kernel.core.characters cimport NUMERAL, kind_of


cdef inline bint is_digits(Py_UCS4 symbol) noexcept nogil:
    return u"1" <= symbol <= u"5"


cdef inline bint is_number(Py_UCS4 symbol) noexcept nogil:
    return is_digits(symbol) or kind_of(symbol) == NUMERAL or symbol == u"○"


cdef inline uint8_t link(const Py_UCS4* at) noexcept nogil:
    """The letter for a symbol that ties the number before it to one after it, or 0."""
    if is_digits((at - 1)[0]) and is_digits(at[1]) and at[0] in u".·/∶:":
        return b"n"
    if at[0] == u"点" and not is_digits((at - 1)[0]) and not is_digits(at[1]) and is_number(at[1]):
        return b"k"
    return 0


cdef inline bint is_time_unit(const Py_UCS4* symbols, size_t start, size_t end) noexcept nogil:
    """A year has four digits; fewer are a length of time."""
    cdef Py_UCS4 unit = symbols[end], first = symbols[start]
    if unit == u"年":
        if is_digits(first):
            return first == u"4" and end - start == 1
        return end - start == 4 and symbols[start + 1] not in u"十百千万" and symbols[start + 2] not in u"十百"
    if unit == u"分":
        return symbols[start - 1] == u"时"
    if unit in u"日时":
        return first in u"12" or end - start > 1 or symbols[start - 1] == u"月"
    return unit == u"月"


cdef void mark_numbers(const Py_UCS4* symbols, size_t count, uint8_t* rules) noexcept nogil:
    """rules[i] is for the gap before symbols[i]. Three symbols on either side must be readable."""
    cdef size_t start = 0, end
    while start < count:
        if not is_number(symbols[start]):
            start += 1
            continue
        end = start + 1
        while True:
            if is_number(symbols[end]):
                rules[end] = b"n" if is_digits(symbols[start]) else b"k"
                end += 1
            elif link(symbols + end):
                rules[end] = rules[end + 1] = link(symbols + end)
                end += 2
            elif symbols[end] == u"分" and symbols[end + 1] == u"之" and is_number(symbols[end + 2]):
                rules[end] = rules[end + 1] = rules[end + 2] = b"f"
                end += 3
            else:
                break
        if symbols[start - 1] == u"第":
            rules[start] = b"o"
        elif symbols[end] in u"%‰":
            rules[end] = b"p"
        elif is_time_unit(symbols, start, end):
            rules[end] = b"t"
        start = end
