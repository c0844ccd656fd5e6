"""Gives each word the labels that follow from its entry, its neighbours and the user's row."""

cimport cython
from libc.stdint cimport uint16_t, uint32_t, uint64_t, uint8_t
from libc.string cimport memcpy

from mmtools.kernel.core.block cimport (
    FEATURES, GUESSED, LABELS, LEMMA, READING, UPOS, Block, Label, LabelText, Word, add_label, atom_kind, label_of,
    next_word, surface,
)
from mmtools.kernel.core.characters cimport HAN, NUMERAL, count_points
from mmtools.kernel.core.memory cimport Buffer, Span, __builtin_prefetch, append_span, contents, zeroed
from mmtools.kernel.methods.lattice.dictionary cimport LAST, Dictionary, features_of
from mmtools.kernel.methods.lattice.search cimport Chosen
from mmtools.kernel.tagging.choosing cimport choose_words
from mmtools.kernel.tagging.compose cimport Recipe, compose_features
from mmtools.kernel.tagging.numerals cimport Counted, Numeral, Numerals, change_sound, read_numeral
from mmtools.kernel.tagging.tagset cimport (
    MOST_FIELDS, NOUN, NUM, POS_FIELDS, PROPN, SUFFIX, UNIVERSAL_MASK, Fields, Tagset, field_at, role_in, split_fields,
)
from mmtools.kernel.tagging.usual_text cimport is_respelled
from mmtools.kernel.trie.trie cimport RULE, value_spelled
from mmtools.kernel.trie.user_trie cimport UserRow, UserTrie, row_for

cdef enum:
    IS_CLASSIFIED = 0x8000  # beside the bits of a tagset's row
    LONGEST_MARKED = 48     # bytes


cdef int stand_for_itself(Block block, Label label, Word word) except -1 nogil:
    cdef Span text = label_of(block, label, word)
    return block.set_label(label, block.offsets[word.start], text.data, text.size) if text.data == surface(block, word).data else 0


cdef int spell_as_usual(Block block) except -1 nogil:
    """A word without a lemma or a reading stands for itself, and then in its usual form."""
    cdef Word word = Word(0, 0)
    while word.end < block.count:
        if next_word(block, &word) and is_respelled(block, word.start, word.end):
            stand_for_itself(block, LEMMA, word)
            stand_for_itself(block, READING, word)
    return 0


@cython.final
cdef class Labeller:
    """With `has_forms`, inflected words have lemmas already. Without `describes`, only features are set.
    With `only_entries`, the words have features already, and only those of a user's entries change.

    With `reads_in_context`, the dictionary has a word again under a marked spelling where it is read otherwise:
    =本 after a numeral, +水 after a noun or inside a word, and ^任 as a surname.
    """

    def __init__(
        self, Dictionary dictionary not None, Tagset tagset not None, UserTrie user, *, Numerals numerals=None,
        bint has_forms=False, bint describes=False, bint only_entries=False, bint reads_in_context=False
    ):
        self.dictionary, self.tagset, self.user, self.numerals = dictionary, tagset, user, numerals
        self.has_forms, self.only_entries, self.reads_in_context = has_forms, only_entries, reads_in_context
        self.describes = describes or tagset.is_chinese or tagset.is_filtering or tagset.content or tagset.compounds

    cdef int label_all(self, Block block, TaggedWord* words, size_t count, bint is_usual) except -1 nogil:
        cdef size_t k
        cdef int label
        for label in range(0 if self.only_entries else <int>LABELS):
            if label in (FEATURES, UPOS, READING) or (label == LEMMA and not self.has_forms):
                block.labels[label].size, block.has_label[label] = 0, False
                if label == FEATURES or self.describes:
                    block.enable_label(<Label>label)
        if block.memo.token_rows.size != 2 * self.dictionary.token_count:
            zeroed(&block.memo.token_rows, 2 * self.dictionary.token_count)
        for k in range(count):  # features lie far apart, so all are asked for first
            __builtin_prefetch(features_of(self.dictionary, words[k].entry).data)
        for k in range(count if self.reads_in_context else 0):
            self.read_in_context(block, words + k - 1 if k else NULL, words + k)
        if self.user is not None:
            self.user.trie.encode(block, 0, block.count, block.codes)
        for k in range(count):
            if words[k].start < words[k].end:
                self.label(block, words + k, k == 0)
        if self.tagset.content or self.tagset.compounds:
            choose_words(block, self.tagset)
        return spell_as_usual(block) if self.describes and not (is_usual or self.only_entries) else 0

    cdef uint64_t classify_token(self, Block block, size_t token) noexcept nogil:
        """Reading the features is slow, so a worker does it once for each token."""
        cdef uint16_t* known = <uint16_t*>block.memo.token_rows.data + token
        if not known[0]:
            known[0] = self.tagset.classify(features_of(self.dictionary, token)) | IS_CLASSIFIED
        return known[0] ^ IS_CLASSIFIED

    cdef size_t marked_token(self, uint8_t mark, Span text, size_t token, bint is_piece) noexcept nogil:
        """The one that stands for `token` under this mark, or else that itself. Of a piece, only the reading counts."""
        cdef uint8_t key[LONGEST_MARKED + 8]
        cdef size_t other
        if text.size > LONGEST_MARKED:
            return token
        key[0] = mark
        memcpy(key + 1, text.data, text.size)
        for other in range(value_spelled(self.dictionary.trie, Span(&key[0], text.size + 1)) - <size_t>1, self.dictionary.token_count):
            if is_piece or self.dictionary.tokens[other].left_id == self.dictionary.tokens[token].left_id:
                return other
            if self.dictionary.tokens[other].ends & LAST:
                break
        return token

    cdef void read_in_context(self, Block block, const TaggedWord* before, TaggedWord* tagged) noexcept nogil:
        cdef Chosen* pieces = <Chosen*>block.scratch.word_pieces.data + tagged.first_piece
        cdef size_t k
        cdef uint64_t universal
        cdef Span text
        for k in range(tagged.piece_count):
            text = Span(block.text.data + pieces[k].start, pieces[k].end - pieces[k].start)
            if count_points(text.data, text.size) == 1:
                pieces[k].token = self.marked_token(b"+", text, pieces[k].token, True)
                if k + 1 == tagged.piece_count and self.tagset.is_chinese and features_of(self.dictionary, tagged.entry).data[1] == b"r":  # nr
                    pieces[k].token = self.marked_token(b"^", text, pieces[k].token, True)
        if self.tagset.is_chinese or before == NULL or before.end != tagged.start or before.start == before.end:
            return
        if tagged.start < tagged.end and not tagged.piece_count and atom_kind(block, tagged.start) in (HAN, NUMERAL):
            universal = self.classify_token(block, before.entry) & UNIVERSAL_MASK
            if universal == NUM or universal in (NOUN, PROPN) and atom_kind(block, before.end - 1) in (HAN, NUMERAL):
                tagged.entry = self.marked_token(b"=" if universal == NUM else b"+", surface(block, word_of(tagged)), tagged.entry, False)

    cdef int read_by_rule(self, Block block, const TaggedWord* tagged, bint is_first, Span* reading) except -1 nogil:
        """Of a numeral, or of the counter after one. A unit such as 百 may be both. A line's end follows the last word."""
        cdef const TaggedWord* before = tagged - 1
        cdef Span as_counter = Span(NULL, 0)
        cdef Numeral numeral
        cdef uint64_t next_row = 0
        if not is_first and before.end == tagged.start and before.start < before.end:
            if self.classify_token(block, before.entry) & UNIVERSAL_MASK == NUM and read_numeral(block, word_of(before), &numeral):
                as_counter = self.numerals.counted(block, &numeral, word_of(before), word_of(tagged)).counter
        reading[0] = as_counter
        if self.classify_token(block, tagged.entry) & UNIVERSAL_MASK == NUM and read_numeral(block, word_of(tagged), &numeral):
            if as_counter.size:
                numeral.reading.size = numeral.last_part = 0
                append_span(numeral.reading, as_counter)
            if tagged[1].start == tagged.end and tagged[1].start < tagged[1].end:
                next_row = self.classify_token(block, tagged[1].entry)
                change_sound(&numeral, self.numerals.counted(block, &numeral, word_of(tagged), word_of(tagged + 1)))
            # Where it counts nothing, 何 has two readings, which its entries allow for.
            if numeral.ending != 0x4F55 or tagged.end - tagged.start > 1 or role_in(next_row) == SUFFIX or next_row & UNIVERSAL_MASK == NUM:
                reading[0] = contents(numeral.reading)
        return 0

    cdef bint find_row(self, Block block, Word word, UserRow* row) noexcept nogil:
        """Does the user say anything of this word that the dictionary does not say better?"""
        cdef uint32_t value = self.user.trie.values[self.user.trie.find(block.codes, word.start, word.end)]
        if not 0 < value < RULE:
            return False
        row[0] = row_for(self.user, value)
        if row.is_guess and (value_spelled(self.dictionary.trie, surface(block, word)) or self.has_forms and is_form(block, word)):
            row.features.size = 0
        return row.features.size or row.lemma.size or row.reading.size

    cdef int label(self, Block block, const TaggedWord* tagged, bint is_first) except -1 nogil:
        cdef Word word = Word(tagged.start, tagged.end)
        cdef Span features = features_of(self.dictionary, tagged.entry)
        cdef UserRow row
        cdef bint has_row = self.user is not None and self.find_row(block, word, &row)
        cdef uint64_t tag
        if not has_row and self.numerals is not None:
            row = UserRow(Span(NULL, 0), Span(NULL, 0), Span(NULL, 0), Span(NULL, 0), False)
            self.read_by_rule(block, tagged, is_first, &row.reading)
            has_row = row.reading.size > 0
        cdef bint is_composed = tagged.piece_count or has_row
        if self.only_entries and not self.is_misdescribed(block, word, &row if has_row else NULL):
            return 0
        if is_composed:
            features = contents(self.composed(block, tagged, features, &row if has_row else NULL))
        if self.describes:
            tag = self.tagset.classify(features) if is_composed else self.classify_token(block, tagged.entry)
            self.tagset.describe(block, word, features, tag, not self.has_forms or is_form(block, word))
            return block.set_label(LEMMA, block.offsets[word.start], row.lemma.data, row.lemma.size) if has_row and row.lemma.size else 0
        if is_composed:
            return block.set_label(FEATURES, block.offsets[word.start], features.data, features.size)
        return add_label(block, FEATURES, block.offsets[word.start], LabelText(features.data, 0, features.size, 0))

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
            if tagged.has_own_lemma:
                split_fields(features, MOST_FIELDS, &fields)
                recipe.lemma = field_at(&fields, self.tagset.lemma_field)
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
