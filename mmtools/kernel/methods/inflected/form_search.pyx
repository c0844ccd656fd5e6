"""Segments with each inflected form as one word (Aguirre 2019, section 3.3)."""

from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t, uint64_t, uint8_t
from libc.string cimport memcpy, memset, strlen

from mmtools.kernel.core.block cimport (
    CUT, IN_RULE, LEMMA, Block, Word, atom_kind, is_white, next_word, stretch_end, word_end,
)
from mmtools.kernel.core.characters cimport DIGIT, KATAKANA, NUMERAL, Kind
from mmtools.kernel.core.memory cimport Buffer, resized
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.methods.inflected.affixes cimport Affixes
from mmtools.kernel.methods.inflected.automaton cimport FORM_WINDOW, Form, FormAutomaton, Forms
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.methods.paths cimport UNKNOWN_SCORE, Step, length_of, note_of, offer, start_path
from mmtools.kernel.trie.matches cimport Found, find_unsorted
from mmtools.kernel.trie.trie cimport RULE, Trie, TrieEntry, Walk, next_entry, walk_from

# Logarithms of counts, in hundredths, for what no lexicon lists.
cdef enum:
    NUMBER_SCORE = 600
    RULE_SCORE = 460
    FOREIGN_SCORE = -600
    USUAL_FOREIGN_LENGTH = 5
    EACH_EXCESS_KANA = 300  # a longer run is more likely a compound of known words
    STRANDED_PENALTY = 1500

cdef enum:
    ATOMS_AT_ONCE = 2048


cdef uint8_t STRANDED[0x101]  # from U+3000 on
for character in "ゃゅょャュョァィゥェォッンー々":
    STRANDED[ord(character) - 0x3000] = True


cdef struct Offer:  # of a word to the path
    uint32_t start  # in the window
    int32_t cost
    uint32_t length
    uint32_t note


cdef inline uint32_t run_kind(Block block, size_t atom) noexcept nogil:
    cdef Kind kind = atom_kind(block, atom)
    return KATAKANA * (kind == KATAKANA) + NUMERAL * ((kind == DIGIT) | (kind == NUMERAL))


cdef inline bint is_stranded(uint32_t key) noexcept nogil:
    return STRANDED[min(<uint32_t>(key - 0x3000), <uint32_t>0x100)]


cdef void take_offers(const uint32_t* keys, Step* steps, Offer* offers, size_t count) noexcept nogil:
    """In the order of their starts, and of those with one start the last first. As many again is room for that."""
    cdef uint32_t ends[FORM_WINDOW]
    cdef Offer* ordered = offers + count
    cdef size_t k
    cdef Offer word
    memset(ends, 0, sizeof(ends))
    for k in range(count):
        ends[offers[k].start] += 1
    for k in range(1, FORM_WINDOW):
        ends[k] += ends[k - 1]
    for k in range(count):
        ends[offers[k].start] -= 1
        ordered[ends[offers[k].start]] = offers[k]
    for word in ordered[:count]:
        offer(steps, word.start, word.start + word.length, word.cost + STRANDED_PENALTY * is_stranded(keys[word.start]), word.note)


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
        block.has_label[<int>LEMMA] |= self.with_lemmas
        return 0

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

    cdef int cut(self, Block block, size_t start, size_t end) except -1 nogil:
        """Lines are short, so many go through together. No entry or form spans the white space between them."""
        cdef size_t stop, atom
        memset(block.cuts + start, 0, end - start)
        while start < end:
            stop = stretch_end(block, min(start + ATOMS_AT_ONCE, end), end)
            self.trie.encode(block, start, stop, block.codes)
            for atom in range(start, stop):
                block.codes[atom] *= not is_white(block.keys[atom])
            self.cut_stretch(block, start, stop)
            start = stop
        return 0

    cdef int cut_stretch(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef size_t size = end - start, i = 0, width, count
        cdef Step* steps = start_path(&block.scratch.path, size)
        cdef const uint32_t* stem_codes = self.forms.encode(block, start, end)
        cdef Forms forms
        cdef Offer* offers
        while i < size:
            width = min(size - i, <size_t>FORM_WINDOW)
            find_unsorted(self.trie, block.codes, start + i, end, &block.scratch.matches)
            self.forms.find(block, stem_codes, start + i, end, &forms)
            count = width + forms.count + block.scratch.matches.size // sizeof(Found)
            offers = <Offer*>resized(&block.scratch.offers, 2 * count * sizeof(Offer))
            count = self.list_runs(block, start, start + i, end, offers)
            count += self.list_forms(forms, offers + count)
            count += self.list_words(&block.scratch.matches, width, offers + count)
            take_offers(block.keys + start + i, steps + i, offers, count)
            i += width
        while size:
            i = size - length_of(steps[size])
            if note_of(steps[size]) == RULE:
                self.start_entry(block, start + i, start + size)
            else:
                self.start_word(block, start + i, note_of(steps[size]))
            size = i
        return 0

    cdef inline size_t list_words(self, const Buffer* matches, size_t width, Offer* offers) noexcept nogil:
        cdef const uint32_t* values = self.trie.values
        cdef size_t count = 0
        cdef int32_t score, log_total = self.log_total
        cdef uint32_t value
        cdef Found match
        for match in (<const Found*>matches.data)[:matches.size // sizeof(Found)]:
            value = values[match.node]
            score = RULE_SCORE if value & RULE else <uint16_t>value - 1 + (UNKNOWN_SCORE + 1) * (value == 0)
            if match.start < width:
                offers[count] = Offer(match.start, log_total - score, match.length, value & RULE)
                count += 1
        return count

    cdef inline size_t list_forms(self, Forms forms, Offer* offers) noexcept nogil:
        """A form's own count overrules the estimates from its stems."""
        cdef uint64_t counted_lengths[FORM_WINDOW]
        cdef size_t count = 0
        cdef Form form
        memset(counted_lengths, 0, sizeof(counted_lengths))
        for form in forms.all[:forms.count]:
            counted_lengths[form.start] |= <uint64_t>form.is_counted << min(form.length, 63)
        for form in forms.all[:forms.count]:
            offers[count] = Offer(form.start, self.log_total - form.score, form.length, form.stem + 1)
            count += form.is_counted | ~counted_lengths[form.start] >> min(form.length, 63) & 1
        return count

    cdef inline size_t list_runs(self, Block block, size_t origin, size_t window, size_t end, Offer* offers) noexcept nogil:
        """Whole runs of numerals, and of katakana."""
        cdef size_t atom, stop, count = 0, excess
        cdef uint32_t kind, before = run_kind(block, window - 1) if window > origin else 0
        cdef Offer* run
        for atom in range(window, min(end, window + FORM_WINDOW)):
            kind = run_kind(block, atom)
            offers[count].start = atom - window
            count += (kind != before) & (kind != 0)
            before = kind
        for run in offers[:count]:
            atom = stop = window + run.start
            kind = run_kind(block, atom)
            while stop < end and run_kind(block, stop) == kind:
                stop += 1
            excess = max(stop - atom, <size_t>USUAL_FOREIGN_LENGTH) - USUAL_FOREIGN_LENGTH
            run.length, run.note, run.cost = stop - atom, 0, self.log_total - NUMBER_SCORE
            if kind == KATAKANA:
                run.cost = self.log_total - FOREIGN_SCORE + min(EACH_EXCESS_KANA * excess, <size_t>1 << 30)
        return count


cdef class InflectedLongest(Inflected):
    """Aguirre and Pontes's baseline: from left to right, the longest entry or form."""

    cdef int cut_stretch(self, Block block, size_t start, size_t end) except -1 nogil:
        cdef const uint32_t* stem_codes = self.forms.encode(block, start, end)
        cdef size_t window = start, window_end = start, entry_end
        cdef Form longest[FORM_WINDOW]
        cdef Form best
        cdef TrieEntry entry
        cdef Walk walk
        while start < end:
            if start >= window_end:
                window, window_end = start, min(end, start + FORM_WINDOW)
                self.find_longest(block, stem_codes, window, end, longest)
            entry_end, entry, best = start + 1, TrieEntry(NULL, 0, 0), longest[start - window]
            walk = walk_from(self.trie, block.codes, start, end)
            while next_entry(&walk):
                entry_end, entry = walk.end, self.trie.entry(walk.index)
            if start + best.length > entry_end or (
                start + best.length == entry_end and not entry.cut_count and best.score >= <int32_t>entry.value
            ):
                self.start_word(block, start, best.stem + 1)
                start += best.length
                continue
            self.start_entry(block, start, entry_end)
            start = entry_end
        return 0

    cdef int find_longest(self, Block block, const uint32_t* codes, size_t start, size_t end, Form* longest) except -1 nogil:
        cdef Forms forms
        cdef Form form
        self.forms.find(block, codes, start, end, &forms)
        memset(longest, 0, min(end - start, <size_t>FORM_WINDOW) * sizeof(Form))
        for form in forms.all[:forms.count]:
            if form.length > longest[form.start].length or (
                form.length == longest[form.start].length and form.score >= longest[form.start].score
            ):
                longest[form.start] = form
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
