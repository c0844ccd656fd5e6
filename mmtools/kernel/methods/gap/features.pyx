"""What the gap tagger sees, in segmenting and in training alike."""

cimport cython
from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memset

from mmtools.kernel.core.block cimport Block, count_graphemes, first_point
from mmtools.kernel.core.characters cimport CONTROL, DIGIT, LATIN, kind_of, role_of
from mmtools.kernel.core.memory cimport resized
from mmtools.kernel.methods.gap.number_rules cimport mark_numbers
from mmtools.kernel.methods.paths cimport Step, length_of, note_of, offer_match, start_path
from mmtools.kernel.trie.matches cimport Match, Matches, find_matches, is_word
from mmtools.kernel.trie.trie cimport Trie

# By Kind. R stands for a character that repeats the one before.
cdef const char* KIND_LETTERS = b"O_ADJKHNPO"
cdef const char* POSITION_LETTERS = b"MEBS"


cdef inline uint8_t capped(size_t number) noexcept nogil:
    """A digit from 0 to 5, as a character."""
    return 48 + min(number, <size_t>5)


cdef void mark_continuing(Place* places, size_t size) noexcept nogil:
    """From the words that start at each atom. One past the cap is known by its `reach` instead."""
    cdef size_t i, back, reach = 0
    cdef uint8_t longest, starting
    for i in range(size):
        reach = max(reach, i + places[i].reach)
        longest = capped(5 * (reach > i + 1))
        for back in range(3):
            starting = (places - back)[i].starting
            longest = max(longest, starting if starting > capped(back + 1) else 0)
        places[i].continuing = longest


cdef void mark_path(Place* places, size_t size, const Step* steps) noexcept nogil:
    cdef size_t i, word_end = size, word_start = size
    for i in range(size, 0, -1):
        word_end = i if i == word_start else word_end
        word_start = word_end - length_of(steps[word_end])
        places[i - 1].length = capped(word_end - word_start)
        places[i - 1].position = POSITION_LETTERS[2 * (i - 1 == word_start) + (i == word_end)]
        places[i - 1].commonness = 48 + min(note_of(steps[word_end]) // 150, 9U)


@cython.final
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
        cdef uint32_t* symbols = <uint32_t*>resized(&block.scratch.gap_places, room * (5 + sizeof(Place))) + MARGIN
        cdef Place* places = <Place*>(symbols + size + MARGIN) + MARGIN
        stretch.symbols, stretch.places = symbols, places
        stretch.rules = <uint8_t*>(places + size + MARGIN)
        memset(places - MARGIN, b"0", room * sizeof(Place))
        memset(stretch.rules, b"-", room)
        for i in range(MARGIN):
            (symbols - MARGIN)[i] = symbols[size + i] = b"B"
        for i in range(size):
            symbols[i], places[i].reach = self.symbol(block, start + i), 0
            places[i].kind = b"R" if symbols[i] == (symbols - 1)[i] else KIND_LETTERS[<int>kind_of(symbols[i])]
        mark_numbers(<Py_UCS4*>symbols, size, stretch.rules)
        return self.consult_lexicon(block, start, size, places)

    cdef int consult_lexicon(self, Block block, size_t start, size_t size, Place* places) except -1 nogil:
        cdef Step* steps = start_path(&block.scratch.path, size)
        cdef size_t k, length
        cdef Matches matches
        cdef Match match
        matches.end = 0
        while matches.end < size:
            find_matches(self.trie, block.codes + start, matches.end, size, &block.scratch.matches, &matches)
            for k in range(matches.count):
                match = matches.all[k]
                offer_match(steps, match, self.log_total, match.value)
                length = match.end - match.start
                length *= is_word(match) & (length > 1)
                places[match.start].starting = max(places[match.start].starting, capped(length))
                places[match.start].reach = max(places[match.start].reach, length * (length >= 5))
                places[match.end - 1].ending = max(places[match.end - 1].ending, capped(length))
        mark_continuing(places, size)
        mark_path(places, size, steps)
        return 0
