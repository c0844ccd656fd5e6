"""Lists a block's terms: its words and subwords, in the spelling that was asked for, without those left out."""

cimport cython
from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.block cimport (
    CUT, FEATURES, LEMMA, MARKED, NEWLINE, READING, Block, Label, Word, count_graphemes, has_spaced_word,
    is_punctuation, is_white, stretch_end,
)
from mmtools.kernel.core.characters cimport PUNCTUATION, count_points, kind_of
from mmtools.kernel.core.memory cimport Buffer, Span, append, append_padded, reserve, resized
from mmtools.kernel.core.rows cimport (
    LINE_END, NOT_TAGGED, ROWS_AT_ONCE, TaggedWord, prefetch_rows, tagged_count, tagged_words,
)
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.core.word_table cimport OwnedTable, value_for
from mmtools.kernel.tagging.tagset cimport MOST_FIELDS, Fields, field_at, split_fields
from mmtools.kernel.terms.normalize cimport LOWER, NFKC, is_stable, may_change, normalize as normalize_text
from mmtools.kernel.terms.subwords cimport Subwords
from mmtools.kernel.terms.term cimport Term, TermCursor, first_cursor, next_wanted_word, text_of, word_label
from mmtools.kernel.trie.trie cimport Trie, base_of, code_of

# What a key shows of the word that it is in. A word's traits are those of all its atoms.
cdef enum:
    WHITE_SPACE = 1
    CONTENT = 2     # it is not all punctuation, or punctuation is kept
    STOP_ALONE = 4  # it is a stop word if it has no other atom
    DOUBTFUL = 8    # only `add` can judge it
    RARE_KEY = 0x10000  # stands for all higher ones

cdef struct Piece:  # a word, or an atom of white space
    uint32_t end
    uint32_t traits


cdef inline int end_line(Block block, size_t atom) except -1 nogil:
    cdef Term end = Term(atom, atom, 0, NOT_TAGGED, 0, 0, 0, False)
    return append(&block.terms, &end, sizeof(Term))


@cython.final
cdef class ListTerms(Stage):
    """`spelling` names the label that stands for a word. A stop word is matched by `stop_words` as the text
    has it, in any width, and by `stop_terms` as it is written out. With `full`, the cuts are not used.

    Where lemmas are respelled, as する is as 為る, `stop_terms` also match the feature in `base_field`.
    """

    cdef int spelling, steps
    cdef bint drop_punctuation, full
    cdef size_t min_length, base_field
    cdef Trie stop_words
    cdef OwnedTable stop_terms
    cdef Subwords subwords
    cdef uint8_t traits[RARE_KEY + 1]

    def __init__(
        self, *, spelling, bint lower, bint normalize, bint drop_punctuation, size_t min_length, Trie stop_words,
        OwnedTable stop_terms, Subwords subwords, bint full, size_t base_field=0
    ):
        self.base_field = base_field
        self.spelling = {None: -1, "lemmas": LEMMA, "marked": MARKED, "readings": READING}[spelling]
        self.steps, self.drop_punctuation, self.min_length = LOWER * lower | NFKC * normalize, drop_punctuation, min_length
        self.stop_words, self.stop_terms, self.subwords, self.full = stop_words, stop_terms, subwords, full
        self.fill_traits()

    cdef void fill_traits(self) noexcept:
        cdef uint32_t key
        for key in range(RARE_KEY):
            self.traits[key] = WHITE_SPACE if is_white(key) else (
                CONTENT * (not self.drop_punctuation or kind_of(key) != PUNCTUATION)
                | STOP_ALONE * (self.stop_words is not None and self.stop_words.values[self.stop_words.plane_codes[key]] != 0)
                | DOUBTFUL * (self.steps & NFKC != 0 or (self.steps and not is_stable(key)))  # a key hides its width
            )
        self.traits[RARE_KEY] = CONTENT | DOUBTFUL

    cdef int apply(self, Block block) except -1 nogil:
        block.has_terms = True
        if self.subwords is None and block.is_tagged and self.spelling != MARKED:
            return self.add_tagged(block)
        if self.subwords is None and self.spelling < 0 and not has_spaced_word(block):
            return self.add_by_traits(block)
        return self.add_one_by_one(block)

    cdef int add_one_by_one(self, Block block) except -1 nogil:
        cdef TermCursor cursor = first_cursor()
        cdef Word word
        cdef size_t passed = 0
        if self.stop_words is not None:
            self.stop_words.encode(block, 0, block.count, block.codes)
        if self.subwords is not None:
            self.subwords.prepare(block)
        while cursor.word.end < block.count:
            if not next_wanted_word(block, &cursor):
                end_line(block, cursor.word.start)
            elif not self.full:
                word = cursor.word
                if self.subwords is not None and word.end - word.start > 1:
                    self.add_parts(block, self.subwords.inside(block, word), word, cursor.term.tagged)
                self.add(block, Term(word.start, word.end, word.start, cursor.term.tagged, 0, 0, 0, False))
            elif cursor.word.start >= passed:
                word = Word(cursor.word.start, stretch_end(block, cursor.word.start, block.count))
                passed = cursor.word.end = word.end
                self.add_parts(block, self.subwords.anywhere(block, word), Word(word.start, word.start), cursor.term.tagged)
        return 0

    cdef int add_tagged(self, Block block) except -1 nogil:
        cdef TaggedWord word
        cdef size_t k
        for k in range(tagged_count(block)):
            word = tagged_words(block)[k]
            if k % ROWS_AT_ONCE == 0:
                prefetch_rows(block, k + ROWS_AT_ONCE)
            if word.row == LINE_END:
                end_line(block, word.start)
                continue
            if self.stop_words is not None:
                self.stop_words.encode(block, word.start, word.end, block.codes)
            self.add(block, Term(word.start, word.end, word.start, k, 0, 0, 0, False))
        return 0

    cdef size_t find_pieces(self, Block block, Piece* pieces) noexcept nogil:
        cdef const uint32_t* keys = block.keys
        cdef const uint8_t* cuts = block.cuts
        cdef size_t atom, count = 0
        cdef uint32_t gathered = 0, own, following = self.traits[min(keys[0], <uint32_t>RARE_KEY)], ends
        for atom in range(1, block.count + 1):
            own, following = following, self.traits[min(keys[atom], <uint32_t>RARE_KEY)]
            gathered |= own
            pieces[count] = Piece(atom, gathered)
            ends = cuts[atom] & CUT | (own | following) & WHITE_SPACE
            count += ends
            gathered &= ends - 1
        return count

    cdef inline bint may_start_stop_word(self, const uint32_t* keys) noexcept nogil:
        """Do these two keys?"""
        cdef uint32_t first = self.stop_words.plane_codes[keys[0] & 0xFFFF], second = self.stop_words.plane_codes[keys[1] & 0xFFFF]
        return code_of(self.stop_words.nodes[base_of(self.stop_words.nodes[first]) + second]) == second

    cdef int add_by_traits(self, Block block) except -1 nogil:
        """Whether a word is kept is a toss-up, so most are judged with no branch. `add` takes the others."""
        cdef Piece* pieces = <Piece*>resized(&block.scratch.pieces, block.count * sizeof(Piece))
        cdef size_t k, count = self.find_pieces(block, pieces)
        cdef uint32_t start, end = 0, traits, length
        cdef bint is_kept, is_line_end, is_doubtful
        reserve(&block.terms, (count + 1) * sizeof(Term))
        for k in range(count):
            start, end, traits = end, pieces[k].end, pieces[k].traits
            length, is_line_end = end - start, block.keys[start] == NEWLINE
            is_kept = (traits & CONTENT != 0) & ((length > 1) | (traits & STOP_ALONE == 0))
            is_doubtful = traits & DOUBTFUL != 0
            if self.stop_words is not None:
                is_doubtful |= (length > 1) & self.may_start_stop_word(block.keys + start)
            if is_kept & is_doubtful:
                if self.stop_words is not None:
                    self.stop_words.encode(block, start, end, block.codes)
                self.add(block, Term(start, end, start, NOT_TAGGED, 0, 0, 0, False))
                continue
            (<Term*>(block.terms.data + block.terms.size))[0] = Term(start, end - is_line_end, start, NOT_TAGGED, 0, 0, 0, False)
            block.terms.size += sizeof(Term) * (is_kept & (length >= self.min_length) | is_line_end)
        return 0

    cdef int add_parts(self, Block block, const Buffer* found, Word whole, size_t tagged) except -1 nogil:
        cdef const Word* parts = <const Word*>found.data
        cdef size_t k
        for k in range(found.size // sizeof(Word)):
            if parts[k].end - parts[k].start != whole.end - whole.start:
                self.add(block, Term(parts[k].start, parts[k].end, whole.start, tagged, 0, 0, 0, True))
        return 0

    cdef inline int respell(self, Block block, Term* term, Span text) except -1 nogil:
        term.place, term.size = block.term_text.size, text.size
        return append_padded(&block.term_text, text) if text.size else 0

    cdef bint has_stopped_base(self, Block block, Term term) noexcept nogil:
        cdef Fields fields
        split_fields(word_label(block, FEATURES, term.start, term.tagged), min(self.base_field + 1, <size_t>MOST_FIELDS), &fields)
        cdef Span base = field_at(&fields, self.base_field)
        return self.stop_terms is not None and base.size > 0 and value_for(&self.stop_terms.table, base) != 0

    cdef inline int add(self, Block block, Term term) except -1 nogil:
        cdef Word word = Word(term.start, term.end)
        cdef Span text
        if self.drop_punctuation and is_punctuation(block, word):
            return 0
        if self.stop_words is not None and self.stop_words.find(block.codes, word.start, word.end):
            return 0
        if self.spelling >= 0 and not term.is_part:
            self.respell(block, &term, word_label(block, <Label>self.spelling, word.start, term.tagged))
        if self.steps and may_change(text_of(block, term)):
            text = text_of(block, term)
            normalize_text(block, &text, self.steps)
            self.respell(block, &term, text)
        if self.stop_terms is not None and (term.size or self.steps) and value_for(&self.stop_terms.table, text_of(block, term)):
            return 0
        if self.base_field and not term.is_part and self.has_stopped_base(block, term):
            return 0
        if self.min_length > 1 and self.min_length > (
            count_points(block.term_text.data + term.place, term.size) if term.size else count_graphemes(block, word.start, word.end)
        ):
            return 0
        return append(&block.terms, &term, sizeof(Term))
