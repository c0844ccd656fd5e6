"""Recognises inflected forms: a stem from a trie, then endings through an automaton."""

cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t, uint8_t
from libc.string cimport memchr, memset

from mmtools.kernel.core.atoms cimport KEEP_RUNS, decode
from mmtools.kernel.core.bitmap cimport take_lowest
from mmtools.kernel.core.block cimport NEWLINE, Block, count_graphemes
from mmtools.kernel.core.memory cimport Buffer, View, __builtin_prefetch, append, reserve, resized
from mmtools.kernel.trie.matches cimport WINDOW, Found, find_unsorted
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

    cdef Py_ssize_t start_endings(self, Block block, const uint32_t* keys, size_t width, bint after_prefix) except -1 nogil:
        """List an Ending for each stem that was matched, and return how many they are."""
        cdef const Found* matches = <const Found*>block.scratch.stem_matches.data
        cdef size_t k, count = 0, done = 0, first, total = block.scratch.stem_matches.size // sizeof(Found)
        cdef Ending* endings = <Ending*>resized(&block.scratch.endings, total * sizeof(Ending))
        cdef uint8_t may_start[WINDOW]
        cdef const uint32_t* values = self.trie.values
        cdef const Stem* stems = self.stems
        cdef size_t stem_count = self.stem_count
        cdef uint64_t chosen, is_chosen
        cdef uint32_t prefix
        cdef Found match
        cdef Stem record
        memset(may_start, 0, WINDOW)
        memset(may_start, not after_prefix, width)
        for prefix in self.prefixes[:self.prefix_count * after_prefix]:
            for k in range(width):
                may_start[k + 1] |= keys[k] == prefix
        if memchr(may_start, 1, WINDOW) == NULL:
            return 0
        for first in range(0, total, 64):
            chosen = 0
            for k in range(min(total - first, <size_t>64)):
                match = matches[first + k]
                is_chosen = may_start[match.start] if after_prefix else values[match.node] != 0
                chosen |= is_chosen << k
            while chosen:
                match = matches[first + take_lowest(&chosen)]
                if values[match.node] - 1U >= stem_count or not may_start[match.start]:
                    continue
                endings[count].form = Form(match.start - after_prefix, match.length + after_prefix, 0, values[match.node] - 1, False)
                __builtin_prefetch(stems + endings[count].form.stem)
                count += 1
        while done < count:  # the first stem of each spelling, then the second, and so on
            first, done, chosen = done, min(count, done + 64), 0
            block.scratch.endings.size = count * sizeof(Ending)
            reserve(&block.scratch.endings, 64 * sizeof(Ending))
            endings = <Ending*>block.scratch.endings.data
            for k in range(first, done):
                record = stems[endings[k].form.stem]
                chosen |= <uint64_t>((not record.is_last) & (endings[k].form.stem + 1 < stem_count)) << k - first
                endings[k].form.score = record.score - PREFIX_PENALTY * after_prefix
                endings[k].form.is_counted = record.state == COUNTED
                # A whole form may have its prefix already.
                endings[k].state = record.state - (after_prefix & (record.state == COUNTED)) * (COUNTED - DEAD)
            while chosen:
                k = first + take_lowest(&chosen)
                endings[count].form = Form(endings[k].form.start, endings[k].form.length, 0, endings[k].form.stem + 1, False)
                count += 1
        for k in range(count // 2):
            endings[k], endings[count - 1 - k] = endings[count - 1 - k], endings[k]
        return count

    cdef int read_endings(self, Block block, const uint32_t* keys, size_t room, size_t count) except -1 nogil:
        """All read one more kana, then those still alive another, and so on, with no branch."""
        cdef Ending* endings = <Ending*>block.scratch.endings.data
        cdef Buffer* found = &block.scratch.forms
        cdef const uint16_t* moves = self.moves
        cdef size_t k, first, kana = 0, alive, place, column
        cdef uint64_t ended, going
        cdef Ending* ending
        cdef Form* form
        while count and kana <= LONGEST_ENDING:
            reserve(found, count * sizeof(Form))
            form, alive = <Form*>(found.data + found.size), 0
            for first in range(0, count, 64):
                ended = going = 0
                for k in range(min(count - first, <size_t>64)):
                    ending = endings + first + k
                    ended |= <uint64_t>((moves[ending.state * ROW + ROW - 1] != 0) & (ending.state != DEAD)) << k
                    place = ending.form.start + ending.form.length + kana
                    column = min(<uint32_t>(keys[place] - FIRST_HIRAGANA), <uint32_t>ROW - 1)
                    ending.state = moves[ending.state * ROW + column]
                    going |= <uint64_t>((ending.state != DEAD) & (column < ROW - 1) & (place < room)) << k
                while ended:
                    ending = endings + first + take_lowest(&ended)
                    form[0] = ending.form
                    form.length = ending.form.length + kana
                    form.score = ending.form.score - rarity(kana) * (not ending.form.is_counted)
                    form += 1
                while going:
                    endings[alive] = endings[first + take_lowest(&going)]
                    alive += 1
            found.size, count, kana = <uint8_t*>form - found.data, alive, kana + 1
        return 0

    cdef const uint32_t* encode(self, Block block, size_t start, size_t end) except NULL nogil:
        """The codes that `find` needs, by atom."""
        cdef uint32_t* codes = <uint32_t*>resized(&block.scratch.stem_codes, block.count * 4)
        self.trie.encode(block, start, end, codes)
        return codes

    cdef int find(self, Block block, const uint32_t* codes, size_t start, size_t end, Forms* forms) except -1 nogil:
        """Those that start within FORM_WINDOW of `start`, with or without an honorific prefix."""
        cdef const uint32_t* keys = block.keys + start
        cdef size_t width = min(end - start, <size_t>FORM_WINDOW)
        find_unsorted(self.trie, codes, start, end, &block.scratch.stem_matches)
        block.scratch.forms.size = 0
        self.read_endings(block, keys, end - start, self.start_endings(block, keys, width, True))
        self.read_endings(block, keys, end - start, self.start_endings(block, keys, width, False))
        forms[0] = Forms(<const Form*>block.scratch.forms.data, block.scratch.forms.size // sizeof(Form))
        return 0

    def measure(self, lines):
        """For each line: the characters of the longest form in it, and whether it is one form."""
        cdef Block block = Block()
        cdef View view = View(lines)
        cdef Forms forms
        cdef Form form
        cdef size_t start = 0, end, window, longest
        cdef list measures = []
        append(&block.text, view.data, view.size)
        decode(block, KEEP_RUNS)
        cdef const uint32_t* codes = self.encode(block, 0, block.count)
        for end in range(block.count):
            if block.keys[end] != NEWLINE:
                continue
            longest = 0
            for window in range(start, end, FORM_WINDOW):
                self.find(block, codes, window, end, &forms)
                for form in forms.all[:forms.count]:
                    longest = max(longest, count_graphemes(block, window + form.start, window + form.start + form.length))
            measures.append((longest, 0 < longest == count_graphemes(block, start, end)))
            start = end + 1
        return measures
