"""Finishes a word's choice: its traits, and a row of its own where the dictionary stores none that will do."""

cimport cython
from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memcpy, memset

from mmtools.kernel.core.block cimport (
    FEATURES, GUESSED, LEMMA, READING, UPOS, Block, Tag, Word, atom_kind, label_at, label_of, surface,
)
from mmtools.kernel.core.characters cimport HAN, NUMERAL, count_points
from mmtools.kernel.core.memory cimport (
    Buffer, OwnedBuffer, Span, append, append_padded, append_span, are_equal, contents, resized,
)
from mmtools.kernel.core.rows cimport (
    FEATURE_ROOM, FIRST_OWN_ROW, ROW_LABELS, UNIVERSAL_MASK, StoredRow, TaggedWord, add_row, row_label,
    size_after_tag, stored_row, tagged_count, tagged_words, text_after_tag, token_of_row, word_of,
)
from mmtools.kernel.core.word_table cimport Probe, WordSlot, probe_for, slot_with
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, features_of
from mmtools.kernel.methods.lattice.search cimport Chosen
from mmtools.kernel.tagging.compose cimport Recipe, compose_features
from mmtools.kernel.tagging.compound_readings cimport LONGEST_COMPOUND, CompoundReadings
from mmtools.kernel.tagging.records cimport Analysis, Choice, Record, analysis_of
from mmtools.kernel.tagging.tagset cimport (
    MOST_FIELDS, POS_FIELDS, Fields, Tagset, field_at, in_other_kana, split_fields,
)
from mmtools.kernel.tagging.traits cimport (
    ADDS_TO_FEATURES, IS_COMPOSED, IS_KANJI, IS_NUMERAL, IS_ONLY_LISTED, IS_USERS, LIST_BITS, MAY_BE_COUNTER, NOUN,
    NUM,
)
from mmtools.kernel.tagging.usual_text cimport is_respelled
from mmtools.kernel.trie.trie cimport RULE
from mmtools.kernel.trie.user_trie cimport UserRow, UserTrie, row_for


cdef void spell_as_usual(Block block, Word word, Span* labels) noexcept nogil:
    """A word without a lemma or a reading stands for itself, and then in its usual form."""
    if is_respelled(block, word):
        if not labels[<int>LEMMA].size:
            labels[<int>LEMMA] = surface(block, word)
        if not labels[<int>READING].size:
            labels[<int>READING] = surface(block, word)


cdef bint needs_escapes(const uint8_t* text, size_t size) noexcept nogil:
    cdef size_t k
    cdef uint8_t found = 0
    for k in range(size):
        found |= (text[k] < b" ") | (text[k] == b'"') | (text[k] == b"\\") | (text[k] == 0xED)
    return found


@cython.final
cdef class Labeller:
    """With `has_forms`, inflected words have lemmas already. Without `describes`, only features need be set.
    With `only_entries`, the words have features already, and only those of a user's entries change.

    With `has_marked_pieces`, the dictionary has a character again under a marked spelling where a longer word reads
    it otherwise: +水 inside any word, and ^任 as a surname.
    """

    def __init__(
        self, Dictionary dictionary not None, Tagset tagset not None, UserTrie user, *,
        CompoundReadings compounds=None, bint has_forms=False, bint describes=False, bint only_entries=False,
        bint has_marked_pieces=False
    ):
        cdef const Tag* tags = dictionary.rows.tags
        cdef uint32_t traits
        cdef size_t k
        self.dictionary, self.tagset, self.user, self.compounds = dictionary, tagset, user, compounds
        self.has_forms, self.only_entries, self.has_marked_pieces = has_forms, only_entries, has_marked_pieces
        self.needs_readings, self.describes = describes, describes or tagset.is_chinese or tagset.is_filtering
        self.tag_traits = OwnedBuffer()
        for k in range(dictionary.tag_count):
            traits = tagset.classify(Span(&tags[k].text[0], tags[k].size))
            append(&self.tag_traits.buffer, &traits, 4)

    cdef void prepare(self, Block block) noexcept nogil:
        block.stored = self.dictionary.rows
        block.stored.shows_one_feature, block.stored.reads_hiragana = self.tagset.is_chinese, self.tagset.reads_hiragana

    cdef int finish(self, Block block, Word word, const Record* record, Choice* choice) except -1 nogil:
        """Of one of the worker's own records."""
        cdef uint8_t room[FEATURE_ROOM]
        cdef Picked picked = Picked(word, choice.row, Span(NULL, 0), NULL, 0, False)
        cdef UserRow said
        cdef bint is_users = self.user is not None and self.find_user_row(block, word, &said)
        if (
            is_users or analysis_of(record).piece_count or not self.serves_as_stored(block, word, picked.token)
            or self.is_unread_compound(block, &picked)
        ):
            picked.features = features_of(self.dictionary, picked.token, room)
            self.load_pieces(block, analysis_of(record), &picked)
            self.make_row(block, &picked, &said if is_users else NULL, choice)
        else:
            choice.traits = self.stored_traits(block, word, picked.token)
        if self.only_entries and is_users:
            choice.traits |= ADDS_TO_FEATURES * (said.lemma.size + said.reading.size > 0)
        elif self.only_entries and self.dictionary.entry_spelled(surface(block, word)):
            choice.traits |= IS_ONLY_LISTED
        return 0

    cdef bint serves_as_stored(self, Block block, Word word, size_t token) noexcept nogil:
        """Writers copy a stored row as it is, so it may hold nothing that JSON would escape."""
        if block.stored.tags == NULL or token >= self.dictionary.own_token_count or is_respelled(block, word):
            return False
        cdef const StoredRow* row = stored_row(&block.stored, token)
        cdef Span lemma = Span(text_after_tag(row), row.lemma_size)
        if self.has_forms and (is_form(block, word) or lemma.size and not are_equal(lemma, surface(block, word))):
            return False
        return not needs_escapes(text_after_tag(row), size_after_tag(&block.stored, token))

    cdef uint32_t stored_traits(self, Block block, Word word, size_t token) noexcept nogil:
        """They are the same for any request, so they lack the bits for its lists."""
        cdef const StoredRow* row = stored_row(&block.stored, token)
        cdef uint32_t traits = (<const uint32_t*>self.tag_traits.buffer.data)[row.tag] & ~<uint32_t>LIST_BITS
        cdef Span lemma = Span(text_after_tag(row), row.lemma_size)
        return self.tagset.refined(block, word, lemma, traits) | self.neighbour_traits(block, word, traits)

    cdef uint32_t neighbour_traits(self, Block block, Word word, uint32_t traits) noexcept nogil:
        """A dictionary may take a number for a name, as IPADIC does 八十."""
        cdef size_t atom
        cdef uint32_t as_numeral = IS_NUMERAL * (word.end - word.start > 1)
        if traits & UNIVERSAL_MASK == NUM:
            return IS_NUMERAL
        traits = MAY_BE_COUNTER * (traits & UNIVERSAL_MASK == NOUN)
        for atom in range(word.start, word.end):
            if atom_kind(block, atom) not in (HAN, NUMERAL):
                return traits
            as_numeral *= atom_kind(block, atom) == NUMERAL
        return traits | IS_KANJI | as_numeral

    cdef bint is_unread_compound(self, Block block, const Picked* picked) noexcept nogil:
        """An unknown word has no reading in its last field, but the table may have one, as for a variant name."""
        cdef size_t places[LONGEST_COMPOUND + 1]
        cdef size_t length = picked.word.end - picked.word.start
        cdef uint8_t room[FEATURE_ROOM]
        if self.compounds is None or length < 2 or atom_kind(block, picked.word.start) != HAN:
            return False
        cdef Span features = features_of(self.dictionary, picked.token, room)
        if not features.size or features.data[features.size - 1] != b"*":
            return False
        return self.compounds.find(block, picked.word, places) == length and places[length]

    cdef int make_row(self, Block block, Picked* picked, const UserRow* said, Choice* choice) except -1 nogil:
        cdef Word word = picked.word
        cdef Span labels[ROW_LABELS]
        cdef uint32_t traits = self.tagset.classify(picked.features)
        choice.traits = self.neighbour_traits(block, word, traits)
        memset(labels, 0, sizeof(labels))
        labels[<int>FEATURES] = picked.features
        if picked.piece_count or said != NULL or self.is_unread_compound(block, picked):
            labels[<int>FEATURES] = contents(self.composed(block, picked, said))
            traits = self.tagset.classify(labels[<int>FEATURES])
            choice.traits |= IS_COMPOSED
        if said != NULL:
            choice.traits = choice.traits & ~<uint32_t>IS_KANJI | IS_USERS
        if self.has_forms:
            labels[<int>LEMMA] = label_at(block, LEMMA, word.start)
        if self.describes:
            traits = self.tagset.describe(block, word, traits, not self.has_forms or is_form(block, word), labels)
            if said != NULL and said.lemma.size:
                labels[<int>LEMMA] = said.lemma
            spell_as_usual(block, word, labels)
        choice.row = add_row(block, labels, picked.token)
        choice.traits |= traits
        return 0

    cdef int load_pieces(self, Block block, const Analysis* analysis, Picked* picked) except -1 nogil:
        """A piece of one character may be read otherwise than it is alone."""
        cdef const Chosen* kept = <const Chosen*>block.own.pieces.data + analysis.first_piece
        cdef size_t k, count = analysis.piece_count, byte = block.offsets[picked.word.start]
        cdef Chosen* pieces = <Chosen*>resized(&block.scratch.word_pieces, count * sizeof(Chosen))
        cdef bint is_person = self.tagset.is_chinese and picked.features.size > 1 and picked.features.data[1] == b"r"
        cdef Span text
        picked.pieces, picked.piece_count, picked.has_own_lemma = pieces, count, analysis.has_own_lemma
        for k in range(count):
            pieces[k] = Chosen(kept[k].start + byte, kept[k].end + byte, kept[k].token)
            text = Span(block.text.data + pieces[k].start, pieces[k].end - pieces[k].start)
            if self.has_marked_pieces and count_points(text.data, text.size) == 1:
                if not self.links_complement(kept, count, k):
                    pieces[k].token = self.marked_token(b"+", text, pieces[k].token)
                    if is_person and k + 1 == count:
                        pieces[k].token = self.marked_token(b"^", text, pieces[k].token)
        return 0

    cdef bint links_complement(self, const Chosen* pieces, size_t count, size_t piece) noexcept nogil:
        """Is it a Chinese particle between a verb and more, as 得 in 跑得快? That keeps its light tone."""
        cdef uint8_t rooms[2][FEATURE_ROOM]
        if not (self.tagset.is_chinese and 0 < piece < count - 1):
            return False
        cdef Span own = features_of(self.dictionary, pieces[piece].token, rooms[0])
        cdef Span before = features_of(self.dictionary, pieces[piece + 1].token, rooms[1])
        return own.size > 0 and before.size > 0 and own.data[0] == b"u" and before.data[0] in b"va"

    cdef size_t marked_token(self, uint8_t mark, Span character, size_t token) noexcept nogil:
        """The first that has the character under this mark, or else `token`."""
        cdef uint8_t key[16]
        key[0] = mark
        memcpy(key + 1, character.data, character.size)
        return (self.dictionary.entry_spelled(Span(&key[0], character.size + 1)) or token + 1) - 1

    cdef bint find_user_row(self, Block block, Word word, UserRow* said) noexcept nogil:
        """Does the user say anything of this word that the dictionary does not say better?"""
        self.user.trie.encode(block, word.start, word.end, block.codes)
        cdef uint32_t value = self.user.trie.values[self.user.trie.find(block.codes, word.start, word.end)]
        if not 0 < value < RULE:
            return False
        said[0] = row_for(self.user, value)
        if said.is_guess:
            if self.dictionary.entry_spelled(surface(block, word)) or self.has_forms and is_form(block, word):
                said.features.size = 0
        return said.features.size or said.lemma.size or said.reading.size

    cdef const Buffer* composed(self, Block block, const Picked* picked, const UserRow* said) except NULL nogil:
        cdef Word word = picked.word
        cdef Span none = Span(NULL, 0)
        cdef Chosen whole = Chosen(block.offsets[word.start], block.offsets[word.end], picked.token)
        cdef Recipe recipe = Recipe(picked.features, POS_FIELDS, surface(block, word), none, none, &whole, 1)
        cdef size_t places[LONGEST_COMPOUND + 1]
        cdef size_t length = word.end - word.start
        cdef Fields fields
        split_fields(picked.features, MOST_FIELDS, &fields)
        if picked.piece_count:
            recipe.pieces, recipe.piece_count = picked.pieces, picked.piece_count
        if self.has_forms and is_form(block, word):
            recipe.lemma, recipe.kept_fields = label_of(block, LEMMA, word), POS_FIELDS + 1  # with its conjugation
            if picked.has_own_lemma:
                recipe.lemma = field_at(&fields, self.tagset.lemma_field)
        if said != NULL:
            recipe.reading, recipe.sound = said.reading, said.sound if said.sound.size else said.reading
            if said.features.size:
                recipe.head, recipe.kept_fields = said.features, MOST_FIELDS
            elif not picked.piece_count:
                recipe.kept_fields = MOST_FIELDS
                if field_at(&fields, self.tagset.lemma_field).size:
                    recipe.lemma = field_at(&fields, self.tagset.lemma_field)
            if said.lemma.size:
                recipe.lemma = said.lemma
        if (picked.piece_count or said == NULL) and not recipe.reading.size and self.compounds is not None:
            if self.compounds.find(block, word, places) == length and places[length]:
                self.compounds.read_part(places[length], 0, length, &block.scratch.whole_reading)
                recipe.reading = recipe.sound = contents(&block.scratch.whole_reading)
        return compose_features(block, self.dictionary, self.tagset, &recipe)

    cdef int give_reading(self, Block block, TaggedWord* word, Span reading) except -1 nogil:
        """The word takes a row that has this reading, which is in hiragana."""
        cdef Buffer* key = &block.scratch.varied_key
        cdef uint32_t size = reading.size
        cdef const StoredRow* row
        if word.row < FIRST_OWN_ROW:
            row = stored_row(&block.stored, word.row)
            if are_equal(reading, Span(text_after_tag(row) + row.reading_start, row.reading_size)):
                return 0
        key.size = 0
        append(key, &word.row, 4)
        append(key, &size, 4)
        append_span(key, reading)
        append_padded(key, surface(block, word_of(word)))
        cdef Probe probe = probe_for(contents(key))
        cdef WordSlot* slot = slot_with(&block.own.varied_rows, &probe)
        cdef TaggedWord varied = word[0]
        if not slot.value:
            varied.row = self.row_with_reading(block, word, reading)
            varied.traits |= IS_COMPOSED * self.tagset.reads_hiragana
            if word.row < FIRST_OWN_ROW:
                varied.traits |= self.tagset.classify(row_label(block, word, FEATURES)) & LIST_BITS
            slot.value = packed_choice(&varied)
        take_choice(word, slot.value)
        return 0

    cdef Py_ssize_t row_with_reading(self, Block block, const TaggedWord* word, Span reading) except -1 nogil:
        """Only jumandic's features change with it. Those of other dictionaries stay as MeCab gives them."""
        cdef Buffer* kept = &block.scratch.kept_labels
        cdef Span labels[ROW_LABELS]
        cdef Span features = row_label(block, word, FEATURES), lemma = row_label(block, word, LEMMA)
        cdef Fields fields
        cdef Recipe recipe
        resized(kept, 0)
        append_span(kept, features)
        if lemma.size:
            append_span(kept, lemma)
        labels[<int>FEATURES], labels[<int>LEMMA] = Span(kept.data, features.size), Span(kept.data + features.size, lemma.size)
        labels[<int>READING] = contents(in_other_kana(reading, True, &block.scratch.katakana))
        if self.tagset.reads_hiragana:
            split_fields(features, MOST_FIELDS, &fields)
            lemma = field_at(&fields, self.tagset.lemma_field)
            recipe = Recipe(features, MOST_FIELDS, lemma if lemma.size else surface(block, word_of(word)), reading, reading, NULL, 0)
            labels[<int>FEATURES] = contents(compose_features(block, None, self.tagset, &recipe))
        return add_row(block, labels, token_of_row(block, word.row))

    cdef int mend_entries(self, Block block) except -1 nogil:
        """Those that have more to say than their features do, or have a guess though the dictionary lists them."""
        cdef const TaggedWord* word
        cdef Span features
        cdef size_t k
        for k in range(tagged_count(block)):
            word = tagged_words(block) + k
            if word.traits & (ADDS_TO_FEATURES | IS_ONLY_LISTED * (block.cuts[word.start] & GUESSED > 0)):
                features = row_label(block, word, FEATURES)
                block.set_label(FEATURES, block.offsets[word.start], features.data, features.size)
        return 0

    cdef void show_rows(self, Block block) noexcept nogil:
        block.is_tagged = block.has_label[<int>FEATURES] = True
        block.has_label[<int>UPOS] = block.has_label[<int>READING] = self.describes
        block.has_label[<int>LEMMA] = self.describes or self.has_forms
