"""Makes a word's row: the labels that follow from its entry and from what the user says of it."""

cimport cython
from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memcpy, memset

from mmtools.kernel.core.block cimport (
    FEATURES, GUESSED, LEMMA, READING, UPOS, Block, Word, atom_kind, label_at, label_of, surface,
)
from mmtools.kernel.core.characters cimport HAN, NUMERAL, count_points
from mmtools.kernel.core.memory cimport Buffer, Span, contents, resized
from mmtools.kernel.core.rows cimport ROW_LABELS, TaggedWord, add_row, row_label, tagged_count, tagged_words, traits_of
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, features_of
from mmtools.kernel.methods.lattice.search cimport Chosen
from mmtools.kernel.methods.lattice.tokens cimport LAST
from mmtools.kernel.tagging.compose cimport Recipe, compose_features
from mmtools.kernel.tagging.memo cimport Record, pieces_of, record_at
from mmtools.kernel.tagging.numerals cimport Numerals
from mmtools.kernel.tagging.tagset cimport (
    MOST_FIELDS, NOUN, NUM, POS_FIELDS, PROPN, UNIVERSAL_MASK, Fields, Tagset, field_at, split_fields,
)
from mmtools.kernel.tagging.usual_text cimport is_respelled
from mmtools.kernel.trie.trie cimport RULE
from mmtools.kernel.trie.user_trie cimport UserRow, UserTrie, row_for

cdef enum:
    LONGEST_MARKED = 48  # bytes


cdef void spell_as_usual(Block block, Word word, Span* labels) noexcept nogil:
    """A word without a lemma or a reading stands for itself, and then in its usual form."""
    if is_respelled(block, word):
        if not labels[<int>LEMMA].size:
            labels[<int>LEMMA] = surface(block, word)
        if not labels[<int>READING].size:
            labels[<int>READING] = surface(block, word)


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
        self.needs_readings = describes
        self.describes = describes or tagset.is_chinese or tagset.is_filtering or tagset.content or tagset.compounds

    cdef Py_ssize_t new_row(self, Block block, Word word, size_t record, size_t token, Span reading) except -1 nogil:
        """A `reading` takes the place of the entry's."""
        cdef Entry entry = Entry(word, token, NULL, 0, False)
        cdef Span labels[ROW_LABELS]
        cdef Span none = Span(NULL, 0), features = features_of(self.dictionary, token)
        cdef UserRow row
        cdef bint is_users = self.user is not None and self.find_user_row(block, word, &row)
        cdef uint32_t tag = self.tagset.classify(features) if self.describes or self.reads_in_context or self.numerals is not None else 0
        if not is_users:
            row = UserRow(none, none, none, none, False)
            row.reading = reading
        self.load_entry(block, record, &entry)
        cdef uint32_t traits = self.context_traits(block, &entry, tag) | IS_USERS * is_users
        if self.only_entries and is_users:
            traits |= ADDS_TO_FEATURES * (row.lemma.size + row.reading.size > 0)
        elif self.only_entries and self.dictionary.entry_spelled(surface(block, word)):
            traits |= IS_ONLY_LISTED
        memset(labels, 0, sizeof(labels))
        labels[<int>FEATURES] = features
        if entry.piece_count or is_users or reading.size:
            labels[<int>FEATURES] = contents(self.composed(block, &entry, &row if is_users or reading.size else NULL))
            tag = self.tagset.classify(labels[<int>FEATURES]) if self.describes else 0
            traits |= IS_COMPOSED
        if self.has_forms:
            labels[<int>LEMMA] = label_at(block, LEMMA, word.start)
        if self.describes:
            tag = self.tagset.describe(block, word, tag, not self.has_forms or is_form(block, word), labels)
            if row.lemma.size:
                labels[<int>LEMMA] = row.lemma
            spell_as_usual(block, word, labels)
        return add_row(block, labels, token, record, traits | tag | IS_WANTED * self.tagset.is_wanted(tag))

    cdef int load_entry(self, Block block, size_t place, Entry* entry) except -1 nogil:
        """From the word's record. A piece of one character may be read otherwise than it is alone."""
        cdef Record* record = record_at(block, place)
        cdef Chosen* pieces = <Chosen*>resized(&block.scratch.word_pieces, record.piece_count * sizeof(Chosen))
        cdef size_t k, byte = block.offsets[entry.word.start]
        cdef Span text, features = features_of(self.dictionary, entry.token)
        entry.pieces, entry.piece_count, entry.has_own_lemma = pieces, record.piece_count, record.has_own_lemma
        for k in range(record.piece_count):
            pieces[k] = Chosen(pieces_of(record)[k].start + byte, pieces_of(record)[k].end + byte, pieces_of(record)[k].token)
            text = Span(block.text.data + pieces[k].start, pieces[k].end - pieces[k].start)
            if self.reads_in_context and count_points(text.data, text.size) == 1 and not self.links_complement(block, place, k):
                pieces[k].token = self.marked_token(b"+", text, pieces[k].token, True)
                if k + 1 == record.piece_count and self.tagset.is_chinese and features.size > 1 and features.data[1] == b"r":  # nr
                    pieces[k].token = self.marked_token(b"^", text, pieces[k].token, True)
        return 0

    cdef bint links_complement(self, Block block, size_t place, size_t piece) noexcept nogil:
        """Is it a Chinese particle between a verb and more, as 得 in 跑得快? That keeps its light tone."""
        cdef Record* record = record_at(block, place)
        if not (self.tagset.is_chinese and 0 < piece < record.piece_count - 1):
            return False
        cdef Span own = features_of(self.dictionary, pieces_of(record)[piece].token)
        cdef Span before = features_of(self.dictionary, pieces_of(record)[piece + 1].token)
        return own.size > 0 and before.size > 0 and own.data[0] == b"u" and before.data[0] in b"va"

    cdef uint32_t context_traits(self, Block block, const Entry* entry, uint32_t tag) noexcept nogil:
        cdef uint32_t traits = IS_NUMERAL * (tag & UNIVERSAL_MASK == NUM) | MAY_BE_COUNTER * (tag & UNIVERSAL_MASK == NOUN)
        if self.tagset.is_chinese or not self.reads_in_context:
            return traits
        if tag & UNIVERSAL_MASK in (NOUN, PROPN) and atom_kind(block, entry.word.end - 1) in (HAN, NUMERAL):
            traits |= IS_KANJI_NOUN
        if not entry.piece_count and atom_kind(block, entry.word.start) in (HAN, NUMERAL):
            traits |= MAY_VARY | VARIES_AFTER_NOUN * (self.marked_token(b"+", surface(block, entry.word), entry.token, False) != entry.token)
        return traits

    cdef size_t marked_token(self, uint8_t mark, Span text, size_t token, bint is_piece) noexcept nogil:
        """The one that stands for `token` under this mark, or else that itself. Of a piece, only the reading counts."""
        cdef uint8_t key[LONGEST_MARKED + 8]
        cdef size_t other
        if text.size > LONGEST_MARKED:
            return token
        key[0] = mark
        memcpy(key + 1, text.data, text.size)
        for other in range(self.dictionary.entry_spelled(Span(&key[0], text.size + 1)) - <size_t>1, self.dictionary.token_count):
            if is_piece or self.dictionary.tokens[other].left_id == self.dictionary.tokens[token].left_id:
                return other
            if self.dictionary.tokens[other].ends & LAST:
                break
        return token

    cdef bint find_user_row(self, Block block, Word word, UserRow* row) noexcept nogil:
        """Does the user say anything of this word that the dictionary does not say better?"""
        self.user.trie.encode(block, word.start, word.end, block.codes)
        cdef uint32_t value = self.user.trie.values[self.user.trie.find(block.codes, word.start, word.end)]
        if not 0 < value < RULE:
            return False
        row[0] = row_for(self.user, value)
        if row.is_guess and (self.dictionary.entry_spelled(surface(block, word)) or self.has_forms and is_form(block, word)):
            row.features.size = 0
        return row.features.size or row.lemma.size or row.reading.size

    cdef const Buffer* composed(self, Block block, const Entry* entry, const UserRow* row) except NULL nogil:
        cdef Word word = entry.word
        cdef Span features = features_of(self.dictionary, entry.token)
        cdef Chosen whole = Chosen(block.offsets[word.start], block.offsets[word.end], entry.token)
        cdef Recipe recipe = Recipe(features, POS_FIELDS, surface(block, word), Span(NULL, 0), Span(NULL, 0), &whole, 1)
        cdef Fields fields
        if entry.piece_count:
            recipe.pieces, recipe.piece_count = entry.pieces, entry.piece_count
        if self.has_forms and is_form(block, word):
            recipe.lemma, recipe.kept_fields = label_of(block, LEMMA, word), POS_FIELDS + 1  # with its conjugation
            if entry.has_own_lemma:
                split_fields(features, MOST_FIELDS, &fields)
                recipe.lemma = field_at(&fields, self.tagset.lemma_field)
        if row != NULL:
            recipe.reading, recipe.sound = row.reading, row.sound if row.sound.size else row.reading
            if row.features.size:
                recipe.head, recipe.kept_fields = row.features, MOST_FIELDS
            elif not entry.piece_count:
                split_fields(features, MOST_FIELDS, &fields)
                recipe.kept_fields = MOST_FIELDS
                if field_at(&fields, self.tagset.lemma_field).size:
                    recipe.lemma = field_at(&fields, self.tagset.lemma_field)
            if row.lemma.size:
                recipe.lemma = row.lemma
        return compose_features(block, self.dictionary, self.tagset, &recipe)

    cdef int mend_entries(self, Block block) except -1 nogil:
        """Those that have more to say than their features do, or have a guess though the dictionary lists them."""
        cdef TaggedWord word
        cdef Span features
        cdef size_t k
        for k in range(tagged_count(block)):
            word = tagged_words(block)[k]
            if traits_of(block, word.row) & (ADDS_TO_FEATURES | IS_ONLY_LISTED * (block.cuts[word.start] & GUESSED > 0)):
                features = row_label(block, word.row, FEATURES)
                block.set_label(FEATURES, block.offsets[word.start], features.data, features.size)
        return 0

    cdef void show_rows(self, Block block) noexcept nogil:
        block.is_tagged = block.has_label[<int>FEATURES] = True
        block.has_label[<int>UPOS] = block.has_label[<int>READING] = self.describes
        block.has_label[<int>LEMMA] = self.describes or self.has_forms
