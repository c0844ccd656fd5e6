"""Tags given words: a Viterbi search over each word's few entries, with a MeCab dictionary's costs."""

cimport cython
from libc.stdint cimport INT64_MAX, int16_t, int64_t, uint16_t, uint32_t, uint64_t, uint8_t
from libc.string cimport memcpy, memset

from mmtools.kernel.core.block cimport (
    FEATURES, GUESSED, LABELS, LEMMA, READING, UPOS, Block, Label, LabelText, Word, add_label, atom_kind, first_point,
    label_of, next_word, surface,
)
from mmtools.kernel.core.characters cimport DIGIT, HAN, NUMERAL, PUNCTUATION, kind_of, read_point
from mmtools.kernel.core.memory cimport (
    Buffer, Span, __builtin_prefetch, append, are_equal, contents, reserve, resized, zeroed,
)
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.methods.lattice.dictionary cimport LAST, LAST_USEFUL, RARE, Dictionary, MecabToken, features_of
from mmtools.kernel.methods.lattice.search cimport Chosen, Lattice
from mmtools.kernel.tagging.compose cimport Recipe, compose_features
from mmtools.kernel.tagging.tagset cimport (
    ADJ, AUX, MOST_FIELDS, POS_FIELDS, UNIVERSAL_MASK, VERB, Fields, Tagset, field_at, split_fields,
)
from mmtools.kernel.trie.spelled cimport MOST_SPELLINGS, Spelling, find_values
from mmtools.kernel.trie.trie cimport RULE, value_spelled
from mmtools.kernel.trie.user_trie cimport UserRow, UserTrie, row_for

cdef enum:
    OPTION_BITS = 16
    LAST_OPTION = (1 << OPTION_BITS) - 1
    MOST_ENTRIES = 4096
    IS_CLASSIFIED = 128       # beside the bits of a tagset's row
    UNSEEN_START_COST = 1200  # for a tag that no word with this first character had
    MOST_UNSEEN = 3           # characters of a guess's key that stand for the rest of the word

cdef struct TaggedWord:
    uint32_t start  # at the end of a line, both are its LF
    uint32_t end
    uint32_t entry  # 1 + its first token, or 0; after the search, the token that was chosen
    uint32_t first_option
    uint32_t first_piece
    uint32_t piece_count  # 0 for a word that is one entry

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


cdef inline bint is_form(Block block, Word word) noexcept nogil:
    return not are_equal(label_of(block, LEMMA, word), surface(block, word))


@cython.final
cdef class Tagger(Stage):
    """Goes by the words alone and passes over white space, so that one pass and two give the same bytes.

    With `has_forms`, inflected words have their lemmas already. Without `describes`, only features are set.
    With `only_entries`, the words have features already, and only those of a user's entries change.
    """

    cdef Dictionary dictionary
    cdef Lattice lattice
    cdef Tagset tagset
    cdef UserTrie user
    cdef bint has_forms, describes, only_entries

    def __init__(
        self, Dictionary dictionary not None, Tagset tagset not None, UserTrie user, bint has_forms, bint describes,
        bint only_entries=False
    ):
        self.only_entries = only_entries
        self.dictionary, self.lattice, self.tagset = dictionary, Lattice(dictionary, None, False), tagset
        self.user = user
        self.has_forms, self.describes = has_forms, describes or tagset.is_chinese or tagset.is_filtering

    cdef int apply(self, Block block) except -1 nogil:
        cdef size_t count = self.look_up(block), k
        cdef TaggedWord* words = <TaggedWord*>block.scratch.tagged_words.data
        cdef int label
        for label in range(0 if self.only_entries else <int>LABELS):
            if label in (FEATURES, UPOS, READING) or (label == LEMMA and not self.has_forms):
                block.labels[label].size, block.has_label[label] = 0, False
                if label == FEATURES or self.describes:
                    block.enable_label(<Label>label)
        self.search(block, words, count)
        for k in range(count):  # features lie far apart, so all are asked for first
            __builtin_prefetch(features_of(self.dictionary, words[k].entry).data)
        if self.describes and block.memo.token_rows.size != self.dictionary.token_count:
            zeroed(&block.memo.token_rows, self.dictionary.token_count)
        if self.user is not None:
            self.user.trie.encode(block, 0, block.count, block.codes)
        for k in range(count):
            if words[k].start < words[k].end:
                self.label(block, words + k)
        return 0

    cdef Py_ssize_t look_up(self, Block block) except -1 nogil:
        cdef TaggedWord* words = <TaggedWord*>resized(&block.scratch.tagged_words, block.count * sizeof(TaggedWord))
        cdef Word word = Word(0, 0)
        cdef size_t count = 0, first = 0
        cdef bint is_word
        while word.end < block.count:
            is_word = next_word(block, &word)
            words[count] = TaggedWord(word.start, word.end if is_word else word.start, 0, 0, 0, 0)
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

    cdef int search(self, Block block, TaggedWord* words, size_t count) except -1 nogil:
        """The end of a line is a word with one option, so all paths meet there."""
        cdef Search search = Search(&block.scratch.tag_options, 0, 1)
        cdef size_t k, chosen = 0
        cdef const Option* option
        (<Option*>resized(search.options, sizeof(Option)))[0] = Option(LAST_OPTION, 0, 0, 0)
        block.scratch.word_pieces.size = 0
        for k in range(count):
            reserve(search.options, 2 * MOST_ENTRIES * sizeof(Option))
            words[k].first_option = search.first
            if words[k].start == words[k].end:
                self.add_option(&search, MecabToken(0, 0, 0, 0), 0, 0)
            elif self.has_forms and is_form(block, Word(words[k].start, words[k].end)):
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

    cdef int add_form(self, Block block, Search* search, TaggedWord* word) except -1 nogil:
        """An inflected form starts as its lemma does, and ends as its last piece does."""
        cdef const Chosen* pieces = self.find_pieces(block, word)
        cdef Span lemma = label_of(block, LEMMA, Word(word.start, word.end))
        cdef size_t entry = value_spelled(self.dictionary.trie, lemma), token
        cdef MecabToken whole
        if not word.piece_count or not 0 < entry <= self.dictionary.token_count:
            return 0
        for token in range(entry - 1, self.entries_end(entry)):
            if self.tagset.classify(features_of(self.dictionary, token)) & UNIVERSAL_MASK in (VERB, ADJ, AUX):
                whole = self.dictionary.tokens[token]
                whole.right_id = self.dictionary.tokens[pieces[0].token].right_id
                self.add_option(search, whole, token, 0)
        return 0

    cdef int add_unlisted(self, Block block, Search* search, TaggedWord* word) except -1 nogil:
        """A word that is made of listed ones is tagged as its head: the last that is no punctuation."""
        cdef uint32_t point = first_character(block, Word(word.start, word.end))
        cdef size_t entry = self.dictionary.unknown_entry(point, False), head = 0
        cdef const Chosen* pieces = self.find_pieces(block, word) if word.end - word.start > 1 else NULL
        if self.tagset.is_chinese:
            self.add_guesses(block, search, Word(word.start, word.end))
        elif word.piece_count > 1:
            while head + 1 < word.piece_count:
                read_point(block.text.data + pieces[head].start, &point)
                if kind_of(point) != PUNCTUATION:
                    break
                head += 1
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

    cdef inline uint64_t classify_token(self, Block block, size_t token) noexcept nogil:
        """Reading the features is slow, so a worker does it once for each token."""
        cdef uint8_t* known = block.memo.token_rows.data + token
        if not known[0]:
            known[0] = self.tagset.classify(features_of(self.dictionary, token)) | IS_CLASSIFIED
        return known[0] ^ IS_CLASSIFIED

    cdef inline bint find_row(self, Block block, Word word, UserRow* row) noexcept nogil:
        """Does the user say anything of this word that the dictionary does not say better?"""
        cdef uint32_t value = self.user.trie.values[self.user.trie.find(block.codes, word.start, word.end)]
        if not 0 < value < RULE:
            return False
        row[0] = row_for(self.user, value)
        if row.is_guess and (value_spelled(self.dictionary.trie, surface(block, word)) or self.has_forms and is_form(block, word)):
            row.features.size = 0
        return row.features.size or row.lemma.size or row.reading.size

    cdef inline int label(self, Block block, const TaggedWord* tagged) except -1 nogil:
        cdef Word word = Word(tagged.start, tagged.end)
        cdef Span features = features_of(self.dictionary, tagged.entry)
        cdef UserRow row
        cdef bint has_row = self.user is not None and self.find_row(block, word, &row)
        cdef bint is_composed = tagged.piece_count or has_row
        cdef uint64_t tag
        if self.only_entries and not self.is_misdescribed(block, word, &row if has_row else NULL):
            return 0
        if is_composed:
            features = contents(self.composed(block, tagged, features, &row if has_row else NULL))
        if self.describes:
            tag = self.tagset.classify(features) if is_composed else self.classify_token(block, tagged.entry)
            self.tagset.describe(block, word, features, tag, not self.has_forms)
            return block.set_label(LEMMA, block.offsets[word.start], row.lemma.data, row.lemma.size) if has_row and row.lemma.size else 0
        if is_composed:
            return block.set_label(FEATURES, block.offsets[word.start], features.data, features.size)
        return add_label(block, FEATURES, block.offsets[word.start], LabelText(features.data, 0, features.size))

    cdef bint is_misdescribed(self, Block block, Word word, const UserRow* row) noexcept nogil:
        """Has an entry more to say than its features do, or has it a guess though the dictionary lists it?"""
        if row != NULL:
            return row.lemma.size or row.reading.size
        return block.cuts[word.start] & GUESSED and value_spelled(self.dictionary.trie, surface(block, word))

    cdef const Buffer* composed(self, Block block, const TaggedWord* tagged, Span features, const UserRow* row) except NULL nogil:
        cdef Word word = Word(tagged.start, tagged.end)
        cdef Chosen whole = Chosen(block.offsets[word.start], block.offsets[word.end], tagged.entry)
        cdef Recipe recipe = Recipe(features, POS_FIELDS, surface(block, word), Span(NULL, 0), Span(NULL, 0), &whole, 1)
        cdef Fields fields
        if tagged.piece_count:
            recipe.pieces = <const Chosen*>block.scratch.word_pieces.data + tagged.first_piece
            recipe.piece_count = tagged.piece_count
        if self.has_forms and is_form(block, word):
            recipe.lemma, recipe.kept_fields = label_of(block, LEMMA, word), POS_FIELDS + 1  # with its conjugation
        if row != NULL:
            recipe.reading, recipe.sound = row.reading, row.sound if row.sound.size else row.reading
            if row.features.size:
                recipe.head, recipe.kept_fields = row.features, MOST_FIELDS
            elif not tagged.piece_count:
                split_fields(features, MOST_FIELDS, &fields)
                recipe.kept_fields = MOST_FIELDS
                if field_at(&fields, self.tagset.lemma_field).size:
                    recipe.lemma = field_at(&fields, self.tagset.lemma_field)
            if row.lemma.size:
                recipe.lemma = row.lemma
        return compose_features(block, self.dictionary, self.tagset, &recipe)
