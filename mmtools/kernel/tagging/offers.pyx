"""The entries that a word may have, whatever its neighbours: its own, those of its pieces, or guesses."""

cimport cython
from libc.stdint cimport INT16_MAX, int32_t, uint32_t, uint8_t
from libc.string cimport memcpy, memset

from mmtools.kernel.core.block cimport LEMMA, NEWLINE, Block, Word, atom_kind, first_point, label_of, surface
from mmtools.kernel.core.characters cimport DIGIT, HAN, KATAKANA, LATIN, NUMERAL, PUNCTUATION, kind_of, read_point
from mmtools.kernel.core.memory cimport Buffer, Span, append, are_equal, resized
from mmtools.kernel.core.rows cimport FEATURE_ROOM, UNIVERSAL_MASK
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, features_of
from mmtools.kernel.methods.lattice.search cimport Chosen, Lattice
from mmtools.kernel.methods.lattice.tokens cimport LAST, LAST_USEFUL, RARE, MecabToken
from mmtools.kernel.tagging.labelling cimport Labeller, is_form
from mmtools.kernel.tagging.records cimport Analysis
from mmtools.kernel.tagging.tagset cimport MOST_FIELDS, Fields, field_at, split_fields
from mmtools.kernel.tagging.traits cimport ADJ, AUX, NOUN, NUM, PROPN, VERB
from mmtools.kernel.tagging.usual_text cimport is_respelled

cdef enum:
    UNSEEN_START_COST = 1200  # for a tag that no word with this first character had
    RIVALS_BEAM = 7000
    MOST_UNSEEN = 3           # characters of a guess's key that stand for the rest of the word


cdef inline uint32_t first_character(Block block, Word word) noexcept nogil:
    """As it is written, since a dictionary tells widths apart."""
    cdef uint32_t point
    read_point(block.text.data + block.offsets[word.start], &point)
    return point


cdef inline bint ends_in_long_word(Block block, Word word, size_t piece_count, const Chosen* pieces) noexcept nogil:
    """Is it a phrase of four or more characters, whose last word tells more than its last character does?"""
    if word.end - word.start <= 3 or piece_count != 2 or atom_kind(block, word.start) != HAN:
        return False
    return pieces[0].end - pieces[0].start > 3 < pieces[1].end - pieces[1].start


cdef inline int add_offer(Block block, MecabToken entry, uint32_t token, int32_t extra_cost) except -1 nogil:
    cdef Offer offer = Offer(token, entry.left_id, entry.right_id, entry.cost + extra_cost)
    return append(&block.scratch.offers_found, &offer, sizeof(offer))


cdef void drop_hopeless_rivals(Block block, size_t rivals) noexcept nogil:
    """The first offers are those of an unknown word. In the bundled dictionaries, a far dearer one hardly ever wins."""
    cdef Offer* offers = <Offer*>block.scratch.offers_found.data
    cdef size_t k, kept = 0
    cdef int32_t least = INT16_MAX
    for k in range(rivals, offer_count(block)):
        least = min(least, offers[k].cost)
    for k in range(offer_count(block)):
        offers[kept] = offers[k]
        kept += k >= rivals or offers[k].cost - least <= RIVALS_BEAM
    block.scratch.offers_found.size = kept * sizeof(Offer)


@cython.final
cdef class Offers:
    """If they `are_weighed`, a listed word has just its own entries, even those that differ only in their reading."""

    def __init__(self, Labeller labeller not None, bint are_weighed):
        self.dictionary, self.tagset, self.has_forms = labeller.dictionary, labeller.tagset, labeller.has_forms
        self.lattice, self.are_weighed = Lattice(self.dictionary, None, False), are_weighed
        self.needs_pieces = labeller.needs_readings or not self.tagset.is_chinese  # else only a long word's tell its tag

    cdef int find(self, Block block, Word word, size_t entry, size_t kept, Analysis* analysis) except -1 nogil:
        """At least one. `entry` is 1 + the word's first token, and `kept` 1 + the lattice's choice; or they are 0."""
        cdef size_t rivals
        block.scratch.offers_found.size = 0
        if block.keys[word.start] == NEWLINE:
            add_offer(block, MecabToken(0, 0, 0, 0), 0, 0)
        elif entry and 0 < kept <= self.dictionary.token_count and not is_respelled(block, word):
            add_offer(block, self.dictionary.tokens[kept - 1], kept - 1, 0)
        elif self.has_forms and is_form(block, word):
            self.add_form(block, word, analysis)
        elif entry:
            if not self.are_weighed:
                self.add_entries(block, self.dictionary.unknown_entry(first_character(block, word), True))
            rivals = offer_count(block)
            self.add_entries(block, entry)
            if self.dictionary.rows.tags != NULL:
                drop_hopeless_rivals(block, rivals)
        if not offer_count(block):
            self.add_unlisted(block, word, analysis)
        if self.are_weighed:
            block.scratch.offers_found.size = min(offer_count(block), <size_t>MOST_WEIGHED) * sizeof(Offer)
        return 0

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
                add_offer(block, tokens[token], token, 0)
            if tokens[token].ends & (LAST if self.are_weighed else LAST_USEFUL | LAST):
                break
        return 0

    cdef const Chosen* find_pieces(self, Block block, Word word, Analysis* analysis) except NULL nogil:
        cdef const Buffer* path = self.lattice.analyse_word(block, word)
        analysis.piece_count = path.size // sizeof(Chosen)
        resized(&block.scratch.offered_pieces, 0)
        append(&block.scratch.offered_pieces, path.data, path.size)
        return <const Chosen*>block.scratch.offered_pieces.data

    cdef uint32_t universal_of(self, size_t token) noexcept nogil:
        cdef uint8_t room[FEATURE_ROOM]
        return self.tagset.classify(features_of(self.dictionary, token, room)) & UNIVERSAL_MASK

    cdef bint has_lemma(self, size_t entry, Span lemma) noexcept nogil:
        cdef size_t token
        cdef uint8_t room[FEATURE_ROOM]
        cdef Fields fields
        for token in range(entry - 1, self.entries_end(entry)):
            split_fields(features_of(self.dictionary, token, room), MOST_FIELDS, &fields)
            if are_equal(field_at(&fields, self.tagset.lemma_field), lemma):
                return True
        return False

    cdef int add_form(self, Block block, Word word, Analysis* analysis) except -1 nogil:
        """An inflected form starts as its lemma does, and ends as its last piece does.

        If its first piece can have that lemma, it can have that piece's others too, as 行った can.
        """
        cdef const Chosen* pieces = self.find_pieces(block, word, analysis)
        cdef Span lemma = label_of(block, LEMMA, word)
        cdef MecabToken whole
        cdef int32_t cost = 0
        if not analysis.piece_count:
            return 0
        cdef Chosen first = pieces[analysis.piece_count - 1]
        cdef size_t entry = self.dictionary.entry_spelled(Span(block.text.data + first.start, first.end - first.start)), token
        analysis.has_own_lemma = analysis.piece_count > 1 and entry and self.has_lemma(entry, lemma)
        if not analysis.has_own_lemma:
            entry = self.dictionary.entry_spelled(lemma)
        for token in range(entry - 1, self.entries_end(entry)):
            whole = self.dictionary.tokens[token]
            if self.universal_of(token) in (VERB, ADJ, AUX) and not (analysis.has_own_lemma and whole.ends & RARE):
                if analysis.has_own_lemma:
                    cost = self.dictionary.matrix[self.dictionary.tokens[pieces[analysis.piece_count - 2].token].left_id * self.dictionary.right_ids + whole.right_id]
                whole.right_id = self.dictionary.tokens[pieces[0].token].right_id
                add_offer(block, whole, token, cost)
        analysis.has_own_lemma &= offer_count(block) > 0
        return 0

    cdef int add_unlisted(self, Block block, Word word, Analysis* analysis) except -1 nogil:
        """A word that is made of listed ones is tagged as its head: the last that is no punctuation."""
        cdef uint32_t universal, point = first_character(block, word)
        cdef size_t entry = self.dictionary.unknown_entry(point, False), head = 0
        cdef const Chosen* pieces = self.find_pieces(block, word, analysis) if word.end - word.start > (1 if self.needs_pieces else 3) else NULL
        if self.tagset.is_chinese and ends_in_long_word(block, word, analysis.piece_count, pieces):
            add_offer(block, self.dictionary.tokens[pieces[0].token], pieces[0].token, 0)
        elif self.tagset.is_chinese:
            self.add_guesses(block, word)
        elif analysis.piece_count > 1:
            while head + 1 < analysis.piece_count:
                read_point(block.text.data + pieces[head].start, &point)
                if kind_of(point) != PUNCTUATION:
                    break
                head += 1
            universal = self.universal_of(pieces[head].token)
            # A string that starts with a letter, such as an address, is no numeral for ending in one.
            if atom_kind(block, word.start) != LATIN or universal != NUM:
                add_offer(block, self.dictionary.tokens[pieces[head].token], pieces[head].token, 0)
            if self.are_weighed and universal in (NOUN, PROPN) and atom_kind(block, word.start) in (HAN, KATAKANA, LATIN):
                self.add_entries(block, entry)  # a name is often spelled from other words
        else:
            analysis.piece_count = 0
        if not offer_count(block):
            self.add_entries(block, entry)
        if not offer_count(block):  # all are rare only in a damaged model
            add_offer(block, self.dictionary.tokens[entry - 1], entry - 1, 0)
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
            add_offer(block, tokens[token], token, cost)
        return 0
