"""What the gap tagger sees, in segmenting and in training alike."""

from libc.string cimport memset

from .block cimport *
from .characters cimport CONTROL, DIGIT, LATIN, role_of
from .memory cimport resized
from .number_rules cimport mark_numbers
from .paths cimport UNKNOWN_SCORE, Step, offer, start_path
from .trie cimport Walk, next_plain_word, walk_from

# By Kind. R stands for a character that repeats the one before.
cdef const char* KIND_LETTERS = b"O_ADJKHNP"


cdef inline uint8_t capped(size_t number) noexcept nogil:
    return 48 + min(number, <size_t>5)


cdef class GapFeatures:
    """A symbol is the character itself, or A for Latin letters, 1 to 5 for so many digits, B beyond
    the stretch, and C for what cannot be written."""

    def __init__(self, Trie trie not None, int log_total, dict aliases):
        cdef uint32_t* table
        self.trie, self.log_total, self.held_aliases = trie, log_total, bytearray(0x40000)
        self.aliases = table = <uint32_t*><char*>self.held_aliases
        for alias, target in aliases.items():
            if alias < 0x10000 and target < 0x40000:
                table[<size_t>alias] = target

    cdef uint32_t symbol(self, Block block, size_t atom) noexcept nogil:
        cdef uint32_t point = first_point(block, atom)
        if 0x3400 <= point < 0xA000:
            return self.aliases[point] or point
        if kind_of(point) == LATIN:
            return b"A"
        if kind_of(point) == DIGIT:
            return capped(count_graphemes(block, atom, atom + 1))
        if point >= 0x40000 or role_of(point) == CONTROL or 0xD800 <= point < 0xE000:
            return b"C"
        return self.aliases[point] or point if point < 0x10000 else point

    cdef int survey(self, Block block, size_t start, size_t end, Stretch* stretch) except -1 nogil:
        cdef size_t size = end - start, room = size + 2 * MARGIN, i
        cdef uint32_t* symbols = <uint32_t*>resized(&block.scratch[0], room * (5 + sizeof(Place))) + MARGIN
        cdef Place* places = <Place*>(symbols + size + MARGIN) + MARGIN
        stretch.symbols, stretch.places = symbols, places
        stretch.rules = <uint8_t*>(places + size + MARGIN)
        memset(places - MARGIN, b"0", room * sizeof(Place))
        memset(stretch.rules, b"-", room)
        for i in range(MARGIN):
            (symbols - MARGIN)[i] = symbols[size + i] = b"B"
        for i in range(size):
            symbols[i] = self.symbol(block, start + i)
            places[i].kind = b"R" if symbols[i] == (symbols - 1)[i] else KIND_LETTERS[<int>kind_of(symbols[i])]
        mark_numbers(<Py_UCS4*>symbols, size, stretch.rules)
        return self.consult_lexicon(block, start, size, places)

    cdef int consult_lexicon(self, Block block, size_t start, size_t size, Place* places) except -1 nogil:
        cdef Step* steps = start_path(&block.scratch[1], size)
        cdef size_t i, k, length, reach
        cdef Walk walk
        for i in range(size):
            offer(steps, i, i + 1, self.log_total - UNKNOWN_SCORE, 0)
            walk, reach = walk_from(self.trie, block.codes + start, i, size), i
            while next_plain_word(&walk):
                offer(steps, i, walk.end, self.log_total + 1 - walk.value, walk.value)
                if walk.end > i + 1:
                    reach = walk.end - 1
                    places[i].starting = capped(walk.end - i)
                    places[reach].ending = max(places[reach].ending, places[i].starting)
            for k in range(i, reach):
                places[k].continuing = max(places[k].continuing, places[i].starting)
        while size:
            length = steps[size].length
            for k in range(size - length, size):
                places[k].length, places[k].position = capped(length), b"M"
                places[k].commonness = 48 + min(steps[size].note // 150, 9)
            places[size - 1].position = b"E"
            size -= length
            places[size].position = b"S" if length == 1 else b"B"
        return 0
