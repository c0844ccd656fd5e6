"""Tags given words: a Viterbi search over each word's few entries, with a MeCab dictionary's costs."""

cimport cython
from libc.stdint cimport INT64_MAX, int16_t, int64_t, uint16_t, uint32_t, uint8_t
from libc.string cimport memcpy, memset

from mmtools.kernel.core.block cimport (
    LEMMA, Block, Word, atom_kind, first_point, label_of, lattice_entry, next_word, surface,
)
from mmtools.kernel.core.characters cimport DIGIT, HAN, LATIN, NUMERAL, PUNCTUATION, kind_of, read_point
from mmtools.kernel.core.memory cimport Buffer, Span, __builtin_prefetch, append, are_equal, reserve, resized
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.methods.lattice.dictionary cimport LAST, LAST_USEFUL, RARE, Dictionary, MecabToken, features_of
from mmtools.kernel.methods.lattice.search cimport Chosen, Lattice
from mmtools.kernel.tagging.labelling cimport Labeller, TaggedWord, is_form, word_of
from mmtools.kernel.tagging.tagset cimport (
    ADJ, AUX, MOST_FIELDS, NUM, UNIVERSAL_MASK, VERB, Fields, Tagset, field_at, split_fields,
)
from mmtools.kernel.tagging.usual_text cimport is_respelled, take_given_text, take_usual_text
from mmtools.kernel.trie.spelled cimport MOST_SPELLINGS, Spelling, find_values
from mmtools.kernel.trie.trie cimport value_spelled

cdef enum:
    OPTION_BITS = 16
    LAST_OPTION = (1 << OPTION_BITS) - 1
    MOST_ENTRIES = 4096
    UNSEEN_START_COST = 1200  # for a tag that no word with this first character had
    MOST_UNSEEN = 3           # characters of a guess's key that stand for the rest of the word

cdef struct Option:  # an entry that a word may have
    int64_t ranked_cost  # of the best path through it, and in the low bits its rank, which breaks ties as MeCab does
    uint32_t token
    uint16_t right_id
    uint16_t previous    # among the options of the word before

cdef struct Search:
    Buffer* options
    size_t first_left  # the options of the word before
    size_t first


cdef inline uint32_t first_character(Block block, Word word) noexcept nogil:
    """As it is written, since a dictionary tells widths apart."""
    cdef uint32_t point
    read_point(block.text.data + block.offsets[word.start], &point)
    return point


cdef inline bint ends_in_long_word(Block block, const TaggedWord* word, const Chosen* pieces) noexcept nogil:
    """Is it a phrase of four or more characters, whose last word tells more than its last character does?"""
    return word.end - word.start > 3 and word.piece_count == 2 and atom_kind(block, word.start) == HAN and pieces[0].end - pieces[0].start > 3 < pieces[1].end - pieces[1].start


@cython.final
cdef class Tagger(Stage):
    """Goes by the words alone and passes over white space, so that one pass and two give the same bytes.

    But with `follows_lattice`, a listed word keeps the entry that the lattice of the same dictionary chose.
    """

    cdef Labeller labeller
    cdef Dictionary dictionary
    cdef Lattice lattice
    cdef Tagset tagset
    cdef bint follows_lattice

    def __init__(self, Labeller labeller not None, bint follows_lattice=False):
        self.labeller, self.dictionary, self.tagset = labeller, labeller.dictionary, labeller.tagset
        self.lattice, self.follows_lattice = Lattice(self.dictionary, None, False), follows_lattice

    cdef int apply(self, Block block) except -1 nogil:
        cdef bint is_usual = not take_usual_text(block)
        cdef size_t count = self.look_up(block)
        cdef TaggedWord* words = <TaggedWord*>block.scratch.tagged_words.data
        self.search(block, words, count, is_usual)
        self.labeller.label_all(block, words, count, is_usual)
        return 0 if is_usual else take_given_text(block)

    cdef Py_ssize_t look_up(self, Block block) except -1 nogil:
        cdef TaggedWord* words = <TaggedWord*>resized(&block.scratch.tagged_words, block.count * sizeof(TaggedWord))
        cdef Word word = Word(0, 0)
        cdef size_t count = 0, first = 0
        cdef bint is_word
        while word.end < block.count:
            is_word = next_word(block, &word)
            words[count] = TaggedWord(word.start, word.end if is_word else word.start, 0, 0, 0, 0, False)
            count += 1
        while first < count:
            self.find_entries(block, words + first, min(count - first, <size_t>MOST_SPELLINGS))
            first += MOST_SPELLINGS
        return count

    cdef void find_entries(self, Block block, TaggedWord* words, size_t count) noexcept nogil:
        cdef Spelling spellings[MOST_SPELLINGS]
        cdef uint32_t entries[MOST_SPELLINGS]
        cdef size_t k
        for k in range(count):
            spellings[k] = Spelling(block.offsets[words[k].start], block.offsets[words[k].end], 0, 0)
        find_values(self.dictionary.trie, block.text.data, spellings, count, entries)
        for k in range(count):
            words[k].entry = entries[k] * (entries[k] <= self.dictionary.token_count)
            __builtin_prefetch(self.dictionary.tokens + words[k].entry - 1)

    cdef int search(self, Block block, TaggedWord* words, size_t count, bint is_usual) except -1 nogil:
        """The end of a line is a word with one option, so all paths meet there."""
        cdef Search search = Search(&block.scratch.tag_options, 0, 1)
        cdef size_t k, chosen = 0, kept
        cdef const Option* option
        (<Option*>resized(search.options, sizeof(Option)))[0] = Option(LAST_OPTION, 0, 0, 0)
        block.scratch.word_pieces.size = 0
        for k in range(count):
            reserve(search.options, 2 * MOST_ENTRIES * sizeof(Option))
            words[k].first_option = search.first
            kept = lattice_entry(block, word_of(words + k)) if self.follows_lattice and words[k].entry else 0
            if words[k].start == words[k].end:
                self.add_option(&search, MecabToken(0, 0, 0, 0), 0, 0)
            elif 0 < kept <= self.dictionary.token_count and (is_usual or not is_respelled(block, words[k].start, words[k].end)):
                self.add_option(&search, self.dictionary.tokens[kept - 1], kept - 1, 0)
            elif self.labeller.has_forms and is_form(block, Word(words[k].start, words[k].end)):
                self.add_form(block, &search, words + k)
            elif words[k].entry:
                self.add_entries(&search, self.dictionary.unknown_entry(
                    first_character(block, Word(words[k].start, words[k].end)), True
                ))
                self.add_entries(&search, words[k].entry)
            if search.options.size == search.first * sizeof(Option):
                self.add_unlisted(block, &search, words + k)
            search.first_left, search.first = search.first, search.options.size // sizeof(Option)
        for k in range(count, 0, -1):
            option = <const Option*>search.options.data + words[k - 1].first_option + chosen
            words[k - 1].entry, chosen = option.token, option.previous
            __builtin_prefetch(self.dictionary.feature_offsets + option.token)
        return 0

    cdef inline void add_option(self, Search* search, MecabToken entry, size_t token, int64_t extra_cost) noexcept nogil:
        cdef Option* options = <Option*>search.options.data
        cdef const int16_t* costs = self.dictionary.matrix + entry.left_id * self.dictionary.right_ids
        cdef size_t left, index = search.options.size // sizeof(Option)
        cdef int64_t best = INT64_MAX
        for left in range(search.first_left, search.first):
            best = min(best, options[left].ranked_cost + <int64_t>costs[options[left].right_id] * (1 << OPTION_BITS))
        options[index] = Option(
            ((best >> OPTION_BITS) + entry.cost + extra_cost) * (1 << OPTION_BITS) + LAST_OPTION - (index - search.first),
            token, entry.right_id, ~best & LAST_OPTION
        )
        search.options.size += sizeof(Option)

    cdef inline size_t entries_end(self, size_t entry) noexcept nogil:
        """Past the useful tokens of a spelling. For no entry that is before its start."""
        cdef size_t end = entry
        while end and end - entry + 1 < MOST_ENTRIES and not self.dictionary.tokens[end - 1].ends & (LAST_USEFUL | LAST):
            end += 1
        return end

    cdef inline void add_entries(self, Search* search, size_t entry) noexcept nogil:
        cdef const MecabToken* tokens = self.dictionary.tokens
        cdef size_t token
        for token in range(entry - 1, entry - 1 + MOST_ENTRIES * (entry > 0)):
            if not tokens[token].ends & RARE:
                self.add_option(search, tokens[token], token, 0)
            if tokens[token].ends & (LAST_USEFUL | LAST):
                break

    cdef const Chosen* find_pieces(self, Block block, TaggedWord* word) except NULL nogil:
        cdef const Buffer* path = self.lattice.analyse_word(block, Word(word.start, word.end))
        word.first_piece, word.piece_count = block.scratch.word_pieces.size // sizeof(Chosen), path.size // sizeof(Chosen)
        append(&block.scratch.word_pieces, path.data, path.size)
        return <const Chosen*>block.scratch.word_pieces.data + word.first_piece

    cdef inline bint inflects(self, size_t token) noexcept nogil:
        return self.tagset.classify(features_of(self.dictionary, token)) & UNIVERSAL_MASK in (VERB, ADJ, AUX)

    cdef bint has_lemma(self, size_t entry, Span lemma) noexcept nogil:
        cdef size_t token
        cdef Fields fields
        for token in range(entry - 1, self.entries_end(entry)):
            split_fields(features_of(self.dictionary, token), MOST_FIELDS, &fields)
            if are_equal(field_at(&fields, self.tagset.lemma_field), lemma):
                return True
        return False

    cdef int add_form(self, Block block, Search* search, TaggedWord* word) except -1 nogil:
        """An inflected form starts as its lemma does, and ends as its last piece does.

        If its first piece can have that lemma, it can have that piece's others too, as 行った can.
        """
        cdef const Chosen* pieces = self.find_pieces(block, word)
        cdef Span lemma = label_of(block, LEMMA, word_of(word))
        cdef MecabToken whole
        cdef int64_t cost = 0
        if not word.piece_count:
            return 0
        cdef Chosen first = pieces[word.piece_count - 1]
        cdef size_t entry = value_spelled(self.dictionary.trie, Span(block.text.data + first.start, first.end - first.start)), token
        word.has_own_lemma = word.piece_count > 1 and 0 < entry <= self.dictionary.token_count and self.has_lemma(entry, lemma)
        if not word.has_own_lemma:
            entry = value_spelled(self.dictionary.trie, lemma)
        for token in range(entry - 1, self.entries_end(entry * (entry <= self.dictionary.token_count))):
            whole = self.dictionary.tokens[token]
            if self.inflects(token) and not (word.has_own_lemma and whole.ends & RARE):
                if word.has_own_lemma:
                    cost = self.dictionary.matrix[self.dictionary.tokens[pieces[word.piece_count - 2].token].left_id * self.dictionary.right_ids + whole.right_id]
                whole.right_id = self.dictionary.tokens[pieces[0].token].right_id
                self.add_option(search, whole, token, cost)
        word.has_own_lemma &= search.options.size > search.first * sizeof(Option)
        return 0

    cdef int add_unlisted(self, Block block, Search* search, TaggedWord* word) except -1 nogil:
        """A word that is made of listed ones is tagged as its head: the last that is no punctuation."""
        cdef uint32_t point = first_character(block, Word(word.start, word.end))
        cdef size_t entry = self.dictionary.unknown_entry(point, False), head = 0
        cdef const Chosen* pieces = self.find_pieces(block, word) if word.end - word.start > 1 else NULL
        if self.tagset.is_chinese and ends_in_long_word(block, word, pieces):
            self.add_option(search, self.dictionary.tokens[pieces[0].token], pieces[0].token, 0)
        elif self.tagset.is_chinese:
            self.add_guesses(block, search, Word(word.start, word.end))
        elif word.piece_count > 1:
            while head + 1 < word.piece_count:
                read_point(block.text.data + pieces[head].start, &point)
                if kind_of(point) != PUNCTUATION:
                    break
                head += 1
            # A string that starts with a letter, such as an address, is no numeral for ending in one.
            if atom_kind(block, word.start) != LATIN or self.tagset.classify(features_of(self.dictionary, pieces[head].token)) & UNIVERSAL_MASK != NUM:
                self.add_option(search, self.dictionary.tokens[pieces[head].token], pieces[head].token, 0)
        else:
            word.piece_count = 0
        if search.options.size == search.first * sizeof(Option):
            self.add_entries(search, entry)
        if search.options.size == search.first * sizeof(Option):  # all are rare only in a damaged model
            self.add_option(search, self.dictionary.tokens[entry - 1], entry - 1, 0)
        return 0

    cdef size_t guess_entry(self, Block block, Word word, bint by_end) noexcept nogil:
        """A Chinese dictionary lists 张?? and ??市 for the words that it lacks, with 0 for any digit."""
        cdef uint8_t key[MOST_UNSEEN + 8]
        cdef size_t atom = word.end - 1 if by_end else word.start, entry
        cdef size_t unseen = min(word.end - word.start - 1, <size_t>MOST_UNSEEN)
        cdef Span seen = surface(block, Word(atom, atom + 1))
        if atom_kind(block, atom) == DIGIT:
            seen = Span(<const uint8_t*>b"0", 1)
        if not unseen or seen.size > 4:
            return 0
        memset(key, b"?", sizeof(key))
        memcpy(key + unseen * by_end, seen.data, seen.size)
        entry = value_spelled(self.dictionary.trie, Span(&key[0], unseen + seen.size))
        return entry * (entry <= self.dictionary.token_count)

    cdef void add_guesses(self, Block block, Search* search, Word word) noexcept nogil:
        """The tags of words that end so, each weighed by how well its start fits."""
        cdef const MecabToken* tokens = self.dictionary.tokens
        cdef size_t token, other, by_start = self.guess_entry(block, word, False)
        cdef size_t by_end = self.guess_entry(block, word, True)
        cdef int64_t cost
        if atom_kind(block, word.end - 1) not in (HAN, NUMERAL):
            return
        by_end = by_end or self.dictionary.unknown_entry(first_point(block, word.end - 1), False)
        for token in range(by_end - 1, self.entries_end(by_end)):
            cost = UNSEEN_START_COST
            for other in range(by_start - 1, self.entries_end(by_start)):
                if tokens[other].left_id == tokens[token].left_id:
                    cost = tokens[other].cost
            self.add_option(search, tokens[token], token, cost)
