"""Reads Japanese numerals by rule, in hiragana, and changes their sounds before a counter."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t, uint8_t
from libc.string cimport memcmp, memcpy, strlen

from mmtools.kernel.core.block cimport Block, Word, surface
from mmtools.kernel.core.characters cimport read_point, write_point
from mmtools.kernel.core.memory cimport Span, append, append_span, resized, span_of
from mmtools.kernel.trie.trie cimport Trie, value_spelled

cdef extern from *:
    """
    static const char *DIGIT_NAMES[] = {"ぜろ", "いち", "に", "さん", "よん", "ご", "ろく", "なな", "はち", "きゅう", "なん", "すう"};
    static const char *UNIT_NAMES[] = {"", "じゅう", "ひゃく", "せん", "まん", "おく", "ちょう"};
    static const char *VOICED_NAMES[] = {"", "じゅう", "びゃく", "ぜん"}, *AFTER_DOUBLING[] = {"", "じゅう", "ぴゃく", "せん"};
    static const char *DOUBLING = "っ", *POINT_NAME = "てん", *WHOLE = "全", *MONTH = "月";
    """
    const char* DIGIT_NAMES[]
    const char* UNIT_NAMES[]
    const char* VOICED_NAMES[]
    const char* AFTER_DOUBLING[]
    const char* DOUBLING
    const char* POINT_NAME
    const char* WHOLE
    const char* MONTH

cdef enum:
    # A symbol is a digit, or one of these.
    WHAT = 10  # 何
    SEVERAL = 11
    TEN = 21
    HUNDRED = 22
    THOUSAND = 23
    MYRIAD = 24
    TRILLION = 26
    UNIT_BASE = 20
    POINT = 30
    COMMA = 31
    NO_SYMBOL = 32
    MOST_SYMBOLS = 64
    MOST_DIGITS = 16
    NO_VALUE = 100
    LONGEST_COUNTER = 32  # bytes
    KANA_BYTES = 3


cdef uint8_t symbol_of(Py_UCS4 character) noexcept nogil:
    cdef uint32_t point = character
    if 0 <= point - 0x30 < 10 or 0 <= point - 0xFF10 < 10:
        return point & 15
    if character in u"〇零": return 0
    if character == u"一": return 1
    if character == u"二": return 2
    if character == u"三": return 3
    if character == u"四": return 4
    if character == u"五": return 5
    if character == u"六": return 6
    if character == u"七": return 7
    if character == u"八": return 8
    if character == u"九": return 9
    if character == u"何": return WHAT
    if character == u"数": return SEVERAL
    if character == u"十": return TEN
    if character == u"百": return HUNDRED
    if character == u"千": return THOUSAND
    if character in u"万萬": return MYRIAD
    if character == u"億": return MYRIAD + 1
    if character == u"兆": return TRILLION
    if character in u".．": return POINT
    return COMMA if character in u",，" else NO_SYMBOL


cdef int say(Numeral* numeral, const char* name, uint32_t ending) except -1 nogil:
    numeral.last_part, numeral.ending = numeral.reading.size, ending
    return append(numeral.reading, name, strlen(name))


cdef int double_consonant(Numeral* numeral) except -1 nogil:
    numeral.reading.size -= min(numeral.reading.size, <size_t>KANA_BYTES)
    return append(numeral.reading, DOUBLING, KANA_BYTES)


cdef int say_digit(Numeral* numeral, size_t digit) except -1 nogil:
    return say(numeral, DIGIT_NAMES[digit], WHAT_SIGN if digit == WHAT else 0x30 + digit % SEVERAL)


cdef int say_unit(Numeral* numeral, size_t digit, size_t unit) except -1 nogil:
    """So many tens, hundreds or thousands."""
    cdef const char* name = UNIT_NAMES[unit - UNIT_BASE]
    if digit != 1:
        say_digit(numeral, digit)
    if digit in (3, WHAT):
        name = VOICED_NAMES[unit - UNIT_BASE]
    elif unit != TEN and (digit == 8 or digit == 6 and unit == HUNDRED):
        double_consonant(numeral)
        name = AFTER_DOUBLING[unit - UNIT_BASE]
    return say(numeral, name, 0x5341 if unit == TEN else 0x767E if unit == HUNDRED else 0x5343)


cdef int say_large_unit(Numeral* numeral, size_t unit) except -1 nogil:
    if unit == TRILLION and numeral.ending in (0x31, 0x38, 0x5341):
        double_consonant(numeral)
    return say(numeral, UNIT_NAMES[unit - UNIT_BASE], 0x4E07 if unit == MYRIAD else 0x30)


cdef int say_digits(Numeral* numeral, const uint8_t* digits, size_t count, bint one_by_one) except -1 nogil:
    """A code such as 007 is read digit by digit too."""
    cdef size_t k, place
    cdef bint is_said = False
    for k in range(count):
        place = count - 1 - k
        if one_by_one or not digits[0] or count > MOST_DIGITS:
            say_digit(numeral, digits[k])
            continue
        if digits[k] and place % 4:
            say_unit(numeral, digits[k], UNIT_BASE + place % 4)
        elif digits[k]:
            say_digit(numeral, digits[k])
        is_said |= digits[k] != 0
        if place and not place % 4 and is_said:
            say_large_unit(numeral, MYRIAD - 1 + place // 4)
            is_said = False
    return 0


cdef size_t read_symbols(Span text, uint8_t* symbols) noexcept nogil:
    """Without commas, and with NO_SYMBOL after the last. Return 0 for a word that is no numeral."""
    cdef size_t place = 0, count = 0
    cdef uint32_t point
    while place < text.size:
        place += read_point(text.data + place, &point)
        symbols[count] = symbol_of(point)
        if symbols[count] == NO_SYMBOL or count == MOST_SYMBOLS - 1 or (symbols[count] >= POINT and not (count and place < text.size)):
            return 0
        count += symbols[count] != COMMA
    symbols[count] = NO_SYMBOL
    return count


cdef uint64_t small_value(const uint8_t* symbols, size_t count) noexcept nogil:
    cdef uint64_t tens = 0, rest = 0
    cdef uint8_t symbol
    cdef size_t k
    for k in range(count):
        symbol = symbols[k]
        if symbol == TEN and not tens:
            tens, rest = 10 * max(rest, <uint64_t>1), 0
        elif symbol < WHAT and rest < NO_VALUE:
            rest = 10 * rest + symbol
        else:
            return NO_VALUE
    return min(tens + rest, <uint64_t>NO_VALUE)


cdef int read_numeral(Block block, Word word, Numeral* numeral) except -1 nogil:
    """Return whether it is one. Its reading holds until the next call."""
    cdef uint8_t symbols[MOST_SYMBOLS]
    cdef size_t count = read_symbols(surface(block, word), symbols), start = 0, end
    resized(&block.scratch.numeral_reading, 0)
    numeral[0] = Numeral(&block.scratch.numeral_reading, 0, 0x30, small_value(symbols, count))
    if count == 2 and numeral.value < 10:  # a month or a day, as in 04
        start = not symbols[0]
    while start < count:
        end = start + (symbols[start] in (WHAT, SEVERAL))
        while symbols[end] < WHAT and symbols[start] < WHAT:
            end += 1
        if TEN <= symbols[end] <= THOUSAND and end - start <= 1:
            say_unit(numeral, symbols[start] if end > start else 1, symbols[end])
            end += 1
        elif end > start:
            say_digits(numeral, symbols + start, end - start, start and symbols[start - 1] == POINT)
        elif symbols[start] == POINT:
            if numeral.ending in (0x31, 0x38, 0x5341):
                double_consonant(numeral)
            say(numeral, POINT_NAME, 0x30)
            end += 1
        else:
            say_large_unit(numeral, symbols[start])
            end += 1
        start = end
    return count > 0


cdef int change_sound(Numeral* numeral, Counted counted) except -1 nogil:
    if counted.numeral.size == KANA_BYTES and memcmp(counted.numeral.data, DOUBLING, KANA_BYTES) == 0:
        return double_consonant(numeral)
    if counted.numeral.size:
        numeral.reading.size = 0 if counted.is_whole else numeral.last_part
        append_span(numeral.reading, counted.numeral)
    return 0


@cython.final
cdef class Numerals:
    """The sections that model/parts/counters.py compiles."""

    def __init__(self, Trie counters not None, bytes readings not None):
        self.counters, self.readings = counters, readings + bytes(2)
        self.text = span_of(self.readings)

    cdef Counted counted(self, Block block, const Numeral* numeral, Word word, Word counter) noexcept nogil:
        cdef uint8_t key[LONGEST_COUNTER + 32]
        cdef Span text = surface(block, counter)
        cdef size_t size, place = 0, attempt
        cdef bint follows_month = word.start and block.keys[word.start - 1] == MONTH_SIGN
        for attempt in range(0 if follows_month else 1, 3 if text.size <= LONGEST_COUNTER else 0):
            if attempt < 2:
                if numeral.value == NO_VALUE:
                    continue
                memcpy(key, WHOLE if attempt else MONTH, KANA_BYTES)
                size = KANA_BYTES + (numeral.value >= 10) + 2
                key[KANA_BYTES] = 0x30 + numeral.value // 10
                key[size - 2], key[size - 1] = 0x30 + numeral.value % 10, b"|"
            else:
                key[0] = numeral.ending
                size = write_point(numeral.ending, key) + 1 if numeral.ending > 0x7F else 2
                key[size - 1] = b"|"
            memcpy(key + size, text.data, text.size)
            place = value_spelled(self.counters, Span(&key[0], size + text.size))
            if place:
                break
        if not 0 < place < self.text.size - 1:
            return Counted(Span(NULL, 0), Span(NULL, 0), False)
        cdef const char* first = <const char*>self.text.data + place
        cdef const char* second = first + strlen(first) + 1
        return Counted(Span(<const uint8_t*>first, strlen(first)), Span(<const uint8_t*>second, strlen(second)), attempt < 2)
