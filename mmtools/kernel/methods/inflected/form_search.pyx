"""Segments with each inflected form as one word (Aguirre 2019, section 3.3)."""

from libc.stdint cimport int32_t, int64_t, uint64_t, uint8_t
from libc.string cimport memcpy, strlen

from mmtools.kernel.core.block cimport CUT, IN_RULE, LEMMA, Block, Word, atom_kind, next_word, word_end
from mmtools.kernel.core.characters cimport DIGIT, KATAKANA, NUMERAL
from mmtools.kernel.core.memory cimport Buffer, resized
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.methods.inflected.affixes cimport Affixes
from mmtools.kernel.methods.inflected.automaton cimport Form, FormAutomaton, FormSearch
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.methods.paths cimport Step, length_of, note_of, offer, offer_match, start_path
from mmtools.kernel.trie.matches cimport WINDOW, Match, Matches, find_matches, first_at
from mmtools.kernel.trie.trie cimport RULE, Trie, TrieEntry, Walk, next_entry, walk_from

# Logarithms of counts, in hundredths, for what no lexicon lists.
cdef enum:
    NUMBER_SCORE = 600
    RULE_SCORE = 460
    FOREIGN_SCORE = -600
    USUAL_FOREIGN_LENGTH = 5
    EACH_EXCESS_KANA = 300  # a longer run is more likely a compound of known words
    STRANDED_PENALTY = 1500


cdef inline bint is_numeral(Block block, size_t atom) noexcept nogil:
    return atom_kind(block, atom) in (DIGIT, NUMERAL)


cdef inline bint cannot_start_word(Py_UCS4 key) noexcept nogil:
    return key in u"ゃゅょャュョァィゥェォッンー々"


cdef class Inflected(Method):
    """What the two searches share. A word's note is 1 + the stem of its form, or RULE, or 0."""

    cdef FormAutomaton forms
    cdef Affixes affixes
    cdef int64_t log_total
    cdef bint with_lemmas

    def __init__(self, Trie trie not None, FormAutomaton forms not None, int log_total, bint lemmas, Affixes affixes):
        self.trie, self.forms, self.log_total, self.affixes = trie, forms, log_total, affixes
        self.with_lemmas = lemmas or affixes is not None

    cdef int prepare(self, Block block) except -1 nogil:
        return block.enable_label(LEMMA) if self.with_lemmas else 0

    cdef int finish(self, Block block) except -1 nogil:
        return self.affixes.tie(block) if self.affixes is not None else 0

    cdef inline int start_word(self, Block block, size_t atom, int32_t note) except -1 nogil:
        cdef const char* lemma = self.forms.lemmas + self.forms.stems[note - 1].lemma if note else NULL
        block.cuts[atom] = CUT
        if self.with_lemmas:
            block.set_label(LEMMA, block.offsets[atom], lemma, strlen(lemma) if note else 0)
        return 0

    cdef int start_entry(self, Block block, size_t start, size_t end) except -1 nogil:
        """The words of a rule, or one word."""
        cdef TrieEntry entry = self.trie.entry(self.trie.find(block.codes, start, end))
        cdef size_t k
        for k in range(entry.cut_count):
            self.start_word(block, min(start + entry.cuts[k], end - 1), 0)
            block.cuts[min(start + entry.cuts[k], end - 1)] |= IN_RULE
        return self.start_word(block, start, 0)


cdef class InflectedUnigram(Inflected):
    """The least-cost path over words, rules, forms, numbers and foreign words."""

    cdef int cut_stretch(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef size_t size = end - start, i
        cdef Step* steps = start_path(&block.scratch.path, size)
        cdef const Match* match
        cdef Matches words
        cdef FormSearch search
        self.forms.start_search(block, start, end, &search)
        for i in range(size):
            if i % WINDOW == 0:
                find_matches(self.trie, block.codes + start, i, size, &block.scratch.matches, &words)
            steps[i].cost += STRANDED_PENALTY * cannot_start_word(block.keys[start + i])
            match = first_at(&words, i)
            while match < first_at(&words, i + 1):
                if match.value & RULE:
                    offer(steps, i, match.end, self.log_total - RULE_SCORE, RULE)
                else:
                    offer_match(steps, match[0], self.log_total, 0)
                match += 1
            self.forms.find(&search, i)
            self.offer_forms(steps, i, search.found)
            self.offer_run(block, steps, start, i, size)
        while size:
            i = size - length_of(steps[size])
            if note_of(steps[size]) == RULE:
                self.start_entry(block, start + i, start + size)
            else:
                self.start_word(block, start + i, note_of(steps[size]))
            size = i
        return 0

    cdef inline void offer_forms(self, Step* steps, size_t start, const Buffer* found) noexcept nogil:
        """A form's own count overrules the estimates from its stems."""
        cdef const Form* forms = <const Form*>found.data
        cdef size_t k, count = found.size // sizeof(Form)
        cdef uint64_t counted_lengths = 0
        for k in range(count):
            counted_lengths |= <uint64_t>forms[k].is_counted << min(forms[k].end - start, <size_t>63)
        for k in range(count):
            if forms[k].is_counted or not counted_lengths >> min(forms[k].end - start, <size_t>63) & 1:
                offer(steps, start, forms[k].end, self.log_total - forms[k].score, forms[k].stem + 1)

    cdef inline void offer_run(self, Block block, Step* steps, size_t origin, size_t start, size_t size) noexcept nogil:
        """A whole run of numerals, or of katakana."""
        cdef size_t end = start + 1, atom = origin + start, excess
        if is_numeral(block, atom) and not (start and is_numeral(block, atom - 1)):
            while end < size and is_numeral(block, origin + end):
                end += 1
            offer(steps, start, end, self.log_total - NUMBER_SCORE, 0)
        elif atom_kind(block, atom) == KATAKANA and not (start and atom_kind(block, atom - 1) == KATAKANA):
            while end < size and atom_kind(block, origin + end) == KATAKANA:
                end += 1
            excess = max(end - start, <size_t>USUAL_FOREIGN_LENGTH) - USUAL_FOREIGN_LENGTH
            offer(steps, start, end, self.log_total - FOREIGN_SCORE + EACH_EXCESS_KANA * excess, 0)


cdef class InflectedLongest(Inflected):
    """The paper's baseline: from left to right, the longest entry or form."""

    cdef int cut_stretch(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef size_t origin = start, entry_end, k
        cdef FormSearch search
        cdef Form best, form
        cdef TrieEntry entry
        cdef Walk walk
        self.forms.start_search(block, start, end, &search)
        while start < end:
            entry_end, entry, best = start + 1, TrieEntry(NULL, 0, 0), Form(0, 0, 0, False)
            walk = walk_from(self.trie, block.codes, start, end)
            while next_entry(&walk):
                entry_end, entry = walk.end, self.trie.entry(walk.index)
            self.forms.find(&search, start - origin)
            for k in range(search.found.size // sizeof(Form)):
                form = (<Form*>search.found.data)[k]
                form.end += origin
                if form.end > best.end or (form.end == best.end and form.score > best.score):
                    best = form
            if best.end > entry_end or (best.end == entry_end and not entry.cut_count and best.score >= <int32_t>entry.value):
                self.start_word(block, start, best.stem + 1)
                start = best.end
                continue
            self.start_entry(block, start, entry_end)
            start = entry_end
        return 0


cdef class FindLemmas(Stage):
    """Gives words that are already cut the lemmas that the method would have given them."""

    cdef Inflected method

    def __init__(self, Inflected method not None):
        self.method = method

    cdef int apply(self, Block block) except -1 nogil:
        cdef Word word = Word(0, 0)
        cdef uint8_t* given = <uint8_t*>resized(&block.scratch.given_cuts, block.count)
        memcpy(given, block.cuts, block.count)
        self.method.prepare(block)
        while word.end < block.count:
            if next_word(block, &word):
                self.method.cut(block, word.start, word.end)
                if word_end(block, word.start) < word.end:
                    block.set_label(LEMMA, block.offsets[word.start], NULL, 0)
        memcpy(block.cuts, given, block.count)
        return 0
