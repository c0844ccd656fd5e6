"""Recognises inflected forms: a stem from a trie, then endings through an automaton."""

cimport cython

from .atoms cimport KEEP_RUNS, decode
from .block cimport NEWLINE, count_graphemes
from .memory cimport View, append
from .trie cimport Walk, next_entry, walk_from

cdef enum:
    # A state is a row: the next state for each hiragana, and last whether a form may end here.
    FIRST_HIRAGANA = 0x3041
    ROW = 88
    DEAD = 0
    COUNTED = 1  # the state of a whole form that stands among the stems for its count
    LONGEST_ENDING = 255  # keeps time linear on endless chains

# A form without a count of its own is taken to be this much rarer than its stem, in hundredths of a logarithm.
cdef enum:
    ANY_ENDING = 450
    EACH_KANA = 50
    NO_ENDING = 700
    PREFIX = 400

ROW_SIZE = ROW


@cython.final
cdef class Forms:
    def __init__(self, Trie trie not None, stems, moves, lemmas, prefixes):
        cdef View stem_view = View(stems), move_view = View(moves), lemma_view = View(lemmas)
        cdef View prefix_view = View(prefixes)
        cdef size_t i, state_count = move_view.size // (2 * ROW)
        self.trie, self.views = trie, [stem_view, move_view, lemma_view, prefix_view]
        self.stems, self.stem_count = <const Stem*>stem_view.data, stem_view.size // sizeof(Stem)
        self.moves, self.lemmas = <const uint16_t*>move_view.data, <const char*>lemma_view.data
        self.prefixes, self.prefix_count = <const uint32_t*>prefix_view.data, prefix_view.size // 4
        if not lemma_view.size or self.lemmas[lemma_view.size - 1]:
            raise ValueError("the lemmas have no end")
        for i in range(self.stem_count):
            if self.stems[i].lemma >= lemma_view.size or self.stems[i].state >= state_count:
                raise ValueError("a stem points outside the model")
        for i in range(state_count * ROW):
            if self.moves[i] >= state_count:
                raise ValueError("the automaton points outside itself")

    cdef int find(self, const uint32_t* keys, const uint32_t* codes, size_t start, size_t end, Buffer* found) except -1 nogil:
        """Fill `found` with a Form for each that starts here, with or without an honorific prefix."""
        cdef size_t k
        found.size = 0
        self.find_bare(keys, codes, start, end, 0, found)
        for k in range(self.prefix_count):
            if keys[start] == self.prefixes[k]:
                return self.find_bare(keys, codes, start + 1, end, PREFIX, found)
        return 0

    cdef int find_bare(
        self, const uint32_t* keys, const uint32_t* codes, size_t start, size_t end, int32_t penalty, Buffer* found
    ) except -1 nogil:
        cdef Walk walk = walk_from(self.trie, codes, start, end)
        cdef size_t stem, position, state
        cdef Form form
        while next_entry(&walk):
            for stem in range(walk.value - 1, self.stem_count):
                state, position = self.stems[stem].state, walk.end
                while state != DEAD:
                    if self.moves[state * ROW + ROW - 1]:
                        form = Form(position, self.stems[stem].score - penalty, stem, state == COUNTED and not penalty)
                        if self.stems[stem].state != COUNTED:
                            form.score -= ANY_ENDING + EACH_KANA * (position - walk.end) if position > walk.end else NO_ENDING
                        append(found, &form, sizeof(form))
                    if position == min(end, walk.end + LONGEST_ENDING) or <uint32_t>(keys[position] - FIRST_HIRAGANA) >= ROW - 1:
                        break
                    state = self.moves[state * ROW + keys[position] - FIRST_HIRAGANA]
                    position += 1
                if self.stems[stem].is_last:
                    break
        return 0

    def measure(self, lines):
        """For each line: the characters of the longest form in it, and whether it is one form."""
        cdef Block block = Block()
        cdef View view = View(lines)
        cdef Buffer* found = &block.scratch[0]
        cdef size_t start = 0, end, atom, k, longest
        cdef list measures = []
        append(&block.text, view.data, view.size)
        decode(block, KEEP_RUNS)
        self.trie.encode(block, 0, block.count, block.codes)
        for end in range(block.count):
            if block.keys[end] != NEWLINE:
                continue
            longest = 0
            for atom in range(start, end):
                self.find(block.keys, block.codes, atom, end, found)
                for k in range(found.size // sizeof(Form)):
                    longest = max(longest, count_graphemes(block, atom, (<Form*>found.data)[k].end))
            measures.append((longest, 0 < longest == count_graphemes(block, start, end)))
            start = end + 1
        return measures
