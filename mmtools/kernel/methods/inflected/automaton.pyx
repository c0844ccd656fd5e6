"""Recognises inflected forms: a stem from a trie, then endings through an automaton."""

cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t

from mmtools.kernel.core.atoms cimport KEEP_RUNS, decode
from mmtools.kernel.core.block cimport NEWLINE, Block, count_graphemes
from mmtools.kernel.core.memory cimport Buffer, View, __builtin_prefetch, append, resized
from mmtools.kernel.trie.matches cimport Match, find_matches, first_at
from mmtools.kernel.trie.trie cimport Trie

cdef enum:
    # A state is a row: the next state for each hiragana, and last whether a form may end here.
    FIRST_HIRAGANA = 0x3041
    ROW = 88
    DEAD = 0
    COUNTED = 1  # the state of a whole form that stands among the stems for its count
    LONGEST_ENDING = 255  # keeps time linear on endless chains

# A form without a count of its own is taken to be this much rarer than its stem, in hundredths of a logarithm.
cdef enum:
    ANY_ENDING = 250
    EACH_KANA = 70
    NO_ENDING = 700
    PREFIX_PENALTY = 400

ROW_SIZE = ROW


cdef inline int32_t rarity(size_t kana) noexcept nogil:
    return ANY_ENDING + EACH_KANA * kana if kana else NO_ENDING


@cython.final
cdef class FormAutomaton:
    """The sections that model/parts/inflections.py compiles, checked once."""

    def __init__(self, Trie trie not None, stems, moves, lemmas, prefixes):
        cdef View stem_view = View(stems), move_view = View(moves), lemma_view = View(lemmas)
        cdef View prefix_view = View(prefixes)
        cdef size_t i, state_count = move_view.size // (2 * ROW)
        self.trie, self.held_sections = trie, [stem_view, move_view, lemma_view, prefix_view]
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

    cdef int add_forms(
        self, const uint32_t* keys, size_t start, Match stem_match, size_t limit, Buffer* found
    ) except -1 nogil:
        """Append a Form for each ending of the stems that were matched. `start` is at their prefix, if any."""
        cdef int32_t penalty = PREFIX_PENALTY * (start < stem_match.start)
        cdef size_t stem, position, state, end = min(limit, stem_match.end + LONGEST_ENDING)
        cdef Form form
        for stem in range(stem_match.value - 1U, self.stem_count):
            state, position = self.stems[stem].state, stem_match.end
            state = DEAD if penalty and state == COUNTED else state  # a whole form may have its prefix already
            while state != DEAD:
                if self.moves[state * ROW + ROW - 1]:
                    form = Form(position, self.stems[stem].score - penalty, stem, self.stems[stem].state == COUNTED)
                    if self.stems[stem].state != COUNTED:
                        form.score -= rarity(position - stem_match.end)
                    append(found, &form, sizeof(form))
                if position == end or <uint32_t>(keys[position] - FIRST_HIRAGANA) >= ROW - 1:
                    break
                state = self.moves[state * ROW + keys[position] - FIRST_HIRAGANA]
                position += 1
            if self.stems[stem].is_last:
                break
        return 0

    cdef int find(self, FormSearch* search, size_t start) except -1 nogil:
        """Fill search.found with a Form for each that starts here, with or without an honorific prefix."""
        cdef size_t k, last_stem_start = start
        cdef const Match* match
        for k in range(self.prefix_count):
            last_stem_start += search.keys[start] == self.prefixes[k]
        last_stem_start = min(last_stem_start, start + 1, search.limit - 1)
        if last_stem_start >= search.stems.end:
            find_matches(self.trie, search.codes, start, search.limit, search.memory, &search.stems)
            for k in range(search.stems.count):
                __builtin_prefetch(self.stems + search.stems.all[k].value)
        search.found.size, match = 0, first_at(&search.stems, start)
        while match < first_at(&search.stems, last_stem_start + 1):
            self.add_forms(search.keys, start, match[0], search.limit, search.found)
            match += 1
        return 0

    cdef int start_search(self, Block block, size_t start, size_t end, FormSearch* search) except -1 nogil:
        """Positions count from `start`, and must not go back."""
        cdef uint32_t* codes = <uint32_t*>resized(&block.scratch.stem_codes, block.count * 4)
        self.trie.encode(block, start, end, codes)
        search.keys, search.codes, search.limit = block.keys + start, codes + start, end - start
        search.found, search.memory, search.stems.end = &block.scratch.forms, &block.scratch.stem_matches, 0
        return 0

    def measure(self, lines):
        """For each line: the characters of the longest form in it, and whether it is one form."""
        cdef Block block = Block()
        cdef View view = View(lines)
        cdef FormSearch search
        cdef size_t start = 0, end, atom, k, longest
        cdef list measures = []
        append(&block.text, view.data, view.size)
        decode(block, KEEP_RUNS)
        for end in range(block.count):
            if block.keys[end] != NEWLINE:
                continue
            longest = 0
            self.start_search(block, start, end, &search)
            for atom in range(end - start):
                self.find(&search, atom)
                for k in range(search.found.size // sizeof(Form)):
                    form_end = start + (<Form*>search.found.data)[k].end
                    longest = max(longest, count_graphemes(block, start + atom, form_end))
            measures.append((longest, 0 < longest == count_graphemes(block, start, end)))
            start = end + 1
        return measures
