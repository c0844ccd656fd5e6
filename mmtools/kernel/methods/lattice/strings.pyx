"""Context-independent strings, found by longest match (Morita 2019, Algorithm 2)."""

cimport cython
from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memset

from mmtools.kernel.core.characters cimport DIGIT, KATAKANA, LATIN, NUMERAL, Kind, kind_of
from mmtools.kernel.core.memory cimport Buffer, View, append, resized
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, LatticeLine
from mmtools.kernel.trie.longest cimport mark_longest_plainly
from mmtools.kernel.trie.trie cimport Trie, base_of, code_for

cdef enum:
    FIRST_STRING = 2

DICTIONARY_WORD, FIRST_STRING_VALUE = 1, FIRST_STRING


@cython.final
cdef class Strings:
    """A string's value is FIRST_STRING + the index of its first piece; its pieces go on until they have
    spelled it. The dictionary's words are matched too, so that no string is fixed inside one."""

    def __init__(self, Trie trie not None, pieces, Dictionary dictionary not None):
        cdef size_t i
        cdef uint32_t last_token = 0
        self.trie, self.view = trie, View(pieces)
        self.pieces, self.piece_count = <const Piece*>self.view.data, self.view.size // sizeof(Piece)
        for i in range(self.piece_count):
            last_token = max(last_token, self.pieces[i].token)
        if last_token >= dictionary.token_count:
            raise ValueError("a string's word is outside the dictionary")

    cdef int find_entries(self, const LatticeLine* line, Buffer* found, Buffer* memory) except -1 nogil:
        """Fill `found` with a FixedString for each longest match; `first` is its node for now."""
        cdef uint32_t* codes = <uint32_t*>resized(memory, line.size * 5 + 16)
        cdef uint8_t* marks = <uint8_t*>(codes + line.size + 1)
        cdef size_t start = 0, end, node = 0, base = 0
        cdef bint ends
        for end in range(line.size):
            codes[end] = code_for(self.trie, line.points[end])
        mark_longest_plainly(self.trie, codes, marks, line.size)
        cdef FixedString* fixed = <FixedString*>resized(found, (line.size + 1) * sizeof(FixedString))
        for end in range(1, line.size + 1):
            node, ends = base + codes[end - 1], marks[end] != 0
            base = base_of(self.trie.nodes[node]) & (<size_t>ends - 1)
            fixed[0] = FixedString(start, end, node)
            fixed += ends
            start += (end - start) * ends
        found.size = <uint8_t*>fixed - found.data
        return 0

    cdef size_t keep_strings(self, LatticeLine* line, FixedString* found, size_t count) noexcept nogil:
        """Their characters lose their codes, so that the dictionary finds no word in or across them."""
        cdef size_t k, kept = 0
        cdef uint32_t value
        cdef FixedString fixed
        for k in range(count):
            value = self.trie.values[found[k].first] - FIRST_STRING
            found[kept] = FixedString(found[k].start, found[k].end, value)
            kept += value < self.piece_count
        count, kept = kept, 0
        for k in range(count):
            fixed = found[k]
            if not is_in_run(line, fixed.start) and not is_in_run(line, fixed.end):
                memset(line.codes + fixed.start, 0, (fixed.end - fixed.start) * 4)
                found[kept] = fixed
                kept += 1
        return kept


cdef inline bint is_in_run(const LatticeLine* line, size_t position) noexcept nogil:
    """Of katakana, letters or digits, which could be one unknown word."""
    if not 0 < position < line.size:
        return False
    cdef Kind kind = kind_of(line.points[position])
    return kind == kind_of(line.points[position - 1]) and kind in (KATAKANA, LATIN, DIGIT, NUMERAL)


cdef const FixedString* fixed_strings(Strings strings, LatticeLine* line, Buffer* found, Buffer* memory) except NULL nogil:
    """In order, and then LOOK_AHEAD + 1 empty ones at the end."""
    cdef FixedString last = FixedString(line.size, line.size, 0)
    cdef size_t _
    found.size = 0
    if strings is not None:
        strings.find_entries(line, found, memory)
        found.size = strings.keep_strings(line, <FixedString*>found.data, found.size // sizeof(FixedString)) * sizeof(FixedString)
    for _ in range(LOOK_AHEAD + 1):
        append(found, &last, sizeof(last))
    return <const FixedString*>found.data
