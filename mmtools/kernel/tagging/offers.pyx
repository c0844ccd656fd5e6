"""The entries that a word may have, whatever its neighbours: its own, those of its pieces, or guesses."""

cimport cython
from libc.stdint cimport int32_t, uint32_t, uint8_t
from libc.string cimport memcpy, memset

from mmtools.kernel.core.block cimport LEMMA, NEWLINE, Block, Word, atom_kind, first_point, label_of, surface
from mmtools.kernel.core.characters cimport DIGIT, HAN, LATIN, NUMERAL, PUNCTUATION, kind_of, read_point
from mmtools.kernel.core.memory cimport Buffer, Span, append, are_equal, resized
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, features_of
from mmtools.kernel.methods.lattice.search cimport Chosen, Lattice
from mmtools.kernel.methods.lattice.tokens cimport LAST, LAST_USEFUL, RARE, MecabToken
from mmtools.kernel.tagging.labelling cimport Labeller, is_form
from mmtools.kernel.tagging.tagset cimport (
    ADJ, AUX, MOST_FIELDS, NUM, UNIVERSAL_MASK, VERB, Fields, field_at, split_fields,
)
from mmtools.kernel.tagging.usual_text cimport is_respelled

cdef enum:
    UNSEEN_START_COST = 1200  # for a tag that no word with this first character had
    MOST_UNSEEN = 3           # characters of a guess's key that stand for the rest of the word


cdef inline uint32_t first_character(Block block, Word word) noexcept nogil:
    """As it is written, since a dictionary tells widths apart."""
    cdef uint32_t point
    read_point(block.text.data + block.offsets[word.start], &point)
    return point


cdef inline bint ends_in_long_word(Block block, const Offer* offer, const Chosen* pieces) noexcept nogil:
    """Is it a phrase of four or more characters, whose last word tells more than its last character does?"""
    if offer.word.end - offer.word.start <= 3 or offer.piece_count != 2 or atom_kind(block, offer.word.start) != HAN:
        return False
    return pieces[0].end - pieces[0].start > 3 < pieces[1].end - pieces[1].start


cdef inline int add_option(Block block, MecabToken entry, uint32_t token, int32_t extra_cost) except -1 nogil:
    cdef Option option = Option(entry.left_id, entry.right_id, entry.cost + extra_cost)
    append(&block.scratch.offered_options, &option, sizeof(option))
    return append(&block.scratch.offered_tokens, &token, 4)


@cython.final
cdef class Offers:
    def __init__(self, Labeller labeller not None):
        self.dictionary, self.tagset, self.has_forms = labeller.dictionary, labeller.tagset, labeller.has_forms
        self.lattice = Lattice(self.dictionary, None, False)
        self.needs_pieces = labeller.needs_readings or not self.tagset.is_chinese  # else only a long word's tell its tag

    cdef int find(self, Block block, Offer* offer, size_t entry, size_t kept) except -1 nogil:
        """At least one. `entry` is 1 + the word's first token, and `kept` 1 + the lattice's choice; or they are 0."""
        cdef Word word = offer.word
        block.scratch.offered_options.size = block.scratch.offered_tokens.size = 0
        if block.keys[word.start] == NEWLINE:
            add_option(block, MecabToken(0, 0, 0, 0), 0, 0)
        elif entry and 0 < kept <= self.dictionary.token_count and not is_respelled(block, word):
            add_option(block, self.dictionary.tokens[kept - 1], kept - 1, 0)
        elif self.has_forms and is_form(block, word):
            self.add_form(block, offer)
        elif entry:
            self.add_entries(block, self.dictionary.unknown_entry(first_character(block, word), True))
            self.add_entries(block, entry)
        return 0 if block.scratch.offered_tokens.size else self.add_unlisted(block, offer)

    cdef inline size_t entries_end(self, size_t entry) noexcept nogil:
        """Past the useful tokens of a spelling. For no entry that is before its start."""
        cdef size_t end = entry
        while end and end - entry + 1 < MOST_ENTRIES and not self.dictionary.tokens[end - 1].ends & (LAST_USEFUL | LAST):
            end += 1
        return end

    cdef inline int add_entries(self, Block block, size_t entry) except -1 nogil:
        cdef const MecabToken* tokens = self.dictionary.tokens
        cdef size_t token
        for token in range(entry - 1, entry - 1 + MOST_ENTRIES * (entry > 0)):
            if not tokens[token].ends & RARE:
                add_option(block, tokens[token], token, 0)
            if tokens[token].ends & (LAST_USEFUL | LAST):
                break
        return 0

    cdef const Chosen* find_pieces(self, Block block, Offer* offer) except NULL nogil:
        cdef const Buffer* path = self.lattice.analyse_word(block, offer.word)
        offer.piece_count = path.size // sizeof(Chosen)
        resized(&block.scratch.offered_pieces, 0)
        append(&block.scratch.offered_pieces, path.data, path.size)
        return <const Chosen*>block.scratch.offered_pieces.data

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

    cdef int add_form(self, Block block, Offer* offer) except -1 nogil:
        """An inflected form starts as its lemma does, and ends as its last piece does.

        If its first piece can have that lemma, it can have that piece's others too, as 行った can.
        """
        cdef const Chosen* pieces = self.find_pieces(block, offer)
        cdef Span lemma = label_of(block, LEMMA, offer.word)
        cdef MecabToken whole
        cdef int32_t cost = 0
        if not offer.piece_count:
            return 0
        cdef Chosen first = pieces[offer.piece_count - 1]
        cdef size_t entry = self.dictionary.entry_spelled(Span(block.text.data + first.start, first.end - first.start)), token
        offer.has_own_lemma = offer.piece_count > 1 and entry and self.has_lemma(entry, lemma)
        if not offer.has_own_lemma:
            entry = self.dictionary.entry_spelled(lemma)
        for token in range(entry - 1, self.entries_end(entry)):
            whole = self.dictionary.tokens[token]
            if self.inflects(token) and not (offer.has_own_lemma and whole.ends & RARE):
                if offer.has_own_lemma:
                    cost = self.dictionary.matrix[self.dictionary.tokens[pieces[offer.piece_count - 2].token].left_id * self.dictionary.right_ids + whole.right_id]
                whole.right_id = self.dictionary.tokens[pieces[0].token].right_id
                add_option(block, whole, token, cost)
        offer.has_own_lemma &= block.scratch.offered_tokens.size > 0
        return 0

    cdef int add_unlisted(self, Block block, Offer* offer) except -1 nogil:
        """A word that is made of listed ones is tagged as its head: the last that is no punctuation."""
        cdef uint32_t point = first_character(block, offer.word)
        cdef size_t entry = self.dictionary.unknown_entry(point, False), head = 0
        cdef const Chosen* pieces = self.find_pieces(block, offer) if offer.word.end - offer.word.start > (1 if self.needs_pieces else 3) else NULL
        if self.tagset.is_chinese and ends_in_long_word(block, offer, pieces):
            add_option(block, self.dictionary.tokens[pieces[0].token], pieces[0].token, 0)
        elif self.tagset.is_chinese:
            self.add_guesses(block, offer.word)
        elif offer.piece_count > 1:
            while head + 1 < offer.piece_count:
                read_point(block.text.data + pieces[head].start, &point)
                if kind_of(point) != PUNCTUATION:
                    break
                head += 1
            # A string that starts with a letter, such as an address, is no numeral for ending in one.
            if atom_kind(block, offer.word.start) != LATIN or self.tagset.classify(features_of(self.dictionary, pieces[head].token)) & UNIVERSAL_MASK != NUM:
                add_option(block, self.dictionary.tokens[pieces[head].token], pieces[head].token, 0)
        else:
            offer.piece_count = 0
        if not block.scratch.offered_tokens.size:
            self.add_entries(block, entry)
        if not block.scratch.offered_tokens.size:  # all are rare only in a damaged model
            add_option(block, self.dictionary.tokens[entry - 1], entry - 1, 0)
        return 0

    cdef size_t guess_entry(self, Block block, Word word, bint by_end) noexcept nogil:
        """A Chinese dictionary lists 张?? and ??市 for the words that it lacks, with 0 for any digit."""
        cdef uint8_t key[MOST_UNSEEN + 8]
        cdef size_t atom = word.end - 1 if by_end else word.start
        cdef size_t unseen = min(word.end - word.start - 1, <size_t>MOST_UNSEEN)
        cdef Span seen = surface(block, Word(atom, atom + 1))
        if atom_kind(block, atom) == DIGIT:
            seen = Span(<const uint8_t*>b"0", 1)
        if not unseen or seen.size > 4:
            return 0
        memset(key, b"?", sizeof(key))
        memcpy(key + unseen * by_end, seen.data, seen.size)
        return self.dictionary.entry_spelled(Span(&key[0], unseen + seen.size))

    cdef int add_guesses(self, Block block, Word word) except -1 nogil:
        """The tags of words that end so, each weighed by how well its start fits."""
        cdef const MecabToken* tokens = self.dictionary.tokens
        cdef size_t token, other, by_start = self.guess_entry(block, word, False)
        cdef size_t by_end = self.guess_entry(block, word, True)
        cdef int32_t cost
        if atom_kind(block, word.end - 1) not in (HAN, NUMERAL):
            return 0
        by_end = by_end or self.dictionary.unknown_entry(first_point(block, word.end - 1), False)
        for token in range(by_end - 1, self.entries_end(by_end)):
            cost = UNSEEN_START_COST
            for other in range(by_start - 1, self.entries_end(by_start)):
                if tokens[other].left_id == tokens[token].left_id:
                    cost = tokens[other].cost
            add_option(block, tokens[token], token, cost)
        return 0
