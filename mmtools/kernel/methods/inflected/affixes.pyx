"""Ties prefixes and suffixes to their noun, and writes the marked form: お`手伝い-さん."""

from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport (
    FROM_USER, LEMMA, MARKED, Block, Word, atom_kind, is_white, label_of, next_word, surface, word_end,
)
from mmtools.kernel.core.characters cimport DIGIT, NUMERAL, OTHER, OTHER_LETTER, PUNCTUATION
from mmtools.kernel.core.memory cimport Span, append, append_byte
from mmtools.kernel.trie.trie cimport Trie

# A value in the trie is these bits, and above them where a word has an affix of its own inside it.
cdef enum:
    PREFIX = 1
    SUFFIX = 2
    TAKES_NO_PREFIX = 4
    TAKES_NO_SUFFIX = 8
    HAS_PREFIX = 16
    HAS_SUFFIX = 32
    PLACE_SHIFT = 8

PLACE_UNIT = 1 << PLACE_SHIFT
ROLES = {
    "prefix": PREFIX,
    "suffix": SUFFIX,
    "no-noun": TAKES_NO_PREFIX | TAKES_NO_SUFFIX,
    "no-suffix": TAKES_NO_SUFFIX,
    "has-prefix": HAS_PREFIX,
    "has-suffix": HAS_SUFFIX,
}


cdef inline bint is_inflected(Block block, Word word) noexcept nogil:
    return label_of(block, LEMMA, word).data != surface(block, word).data


cdef inline Word word_after(Block block, Word word) noexcept nogil:
    """Empty at white space."""
    return Word(word.end, word.end if is_white(block.keys[word.end]) else word_end(block, word.end))


cdef class Affixes:
    """The trie's value for a word is its roles."""

    def __init__(self, Trie trie not None):
        self.trie = trie

    cdef uint32_t roles(self, Block block, Word word) noexcept nogil:
        if word.start == word.end or block.cuts[word.start] & FROM_USER:
            return TAKES_NO_PREFIX | TAKES_NO_SUFFIX
        cdef uint32_t roles = self.trie.values[self.trie.find(block.codes, word.start, word.end)]
        if is_inflected(block, word) or atom_kind(block, word.start) in (OTHER, OTHER_LETTER, PUNCTUATION):
            roles |= TAKES_NO_PREFIX | TAKES_NO_SUFFIX
        if atom_kind(block, word.start) in (DIGIT, NUMERAL) and atom_kind(block, word.end - 1) in (DIGIT, NUMERAL):
            roles |= TAKES_NO_PREFIX | TAKES_NO_SUFFIX
        return roles

    cdef int add_piece(self, Block block, Word word, uint32_t roles, char mark) except -1 nogil:
        """Append to the marked form and to the lemma."""
        cdef size_t inner = min(word.start + (roles >> PLACE_SHIFT), word.end)
        cdef Span head = surface(block, Word(word.start, inner)), rest = surface(block, Word(inner, word.end))
        cdef Span lemma = label_of(block, LEMMA, word)
        if mark:
            append_byte(&block.scratch.marked_form, mark)
            block.cuts[word.start] = 0
        append(&block.scratch.marked_form, head.data, head.size)
        if roles & (HAS_PREFIX | HAS_SUFFIX):
            append_byte(&block.scratch.marked_form, b"`" if roles & HAS_PREFIX else b"-")
        append(&block.scratch.marked_form, rest.data, rest.size)
        return append(&block.scratch.tied_lemma, lemma.data, lemma.size)

    cdef int tie(self, Block block) except -1 nogil:
        cdef Word word = Word(0, 0), following
        cdef uint32_t roles, next_roles
        cdef size_t byte
        cdef bint has_noun
        block.has_label[<int>MARKED] = True
        block.index_labels()
        self.trie.encode(block, 0, block.count, block.codes)
        while word.end < block.count:
            if not next_word(block, &word):
                continue
            byte, roles, has_noun = block.offsets[word.start], self.roles(block, word), False
            block.scratch.marked_form.size = block.scratch.tied_lemma.size = 0
            self.add_piece(block, word, roles, 0)
            while True:
                following = word_after(block, word)
                next_roles = self.roles(block, following)
                if roles & PREFIX and not has_noun and not next_roles & TAKES_NO_PREFIX:
                    self.add_piece(block, following, next_roles, b"`")
                elif next_roles & SUFFIX and (not roles & TAKES_NO_SUFFIX or (has_noun and not is_inflected(block, word))):
                    self.add_piece(block, following, next_roles, b"-")
                else:
                    break
                word, roles, has_noun = following, next_roles, True
            if block.scratch.marked_form.size != block.offsets[word.end] - byte:
                block.set_label(MARKED, byte, block.scratch.marked_form.data, block.scratch.marked_form.size)
                block.set_label(LEMMA, byte, block.scratch.tied_lemma.data, block.scratch.tied_lemma.size)
        return 0
