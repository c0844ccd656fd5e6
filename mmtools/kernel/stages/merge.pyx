"""Joins the pieces of numerals, Latin strings, katakana words and addresses."""

from libc.stdint cimport uint16_t, uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.bitmap cimport bitmap_bytes, next_bit
from mmtools.kernel.core.block cimport (
    CUT, JOINED, Block, Word, atom_kind, count_graphemes, first_point, is_letter, starts_word,
)
from mmtools.kernel.core.characters cimport DIGIT, FAMILY_SHIFT, LATIN, NUMERAL, PROPERTIES, Kind, cannot_start_word
from mmtools.kernel.core.memory cimport resized
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.core.vector cimport has_vectors
from mmtools.kernel.stages.addresses cimport join_addresses, join_all, join_at, join_terms
from mmtools.kernel.stages.joined_labels cimport relabel_joined_words

cdef extern from "unicode_tables.h" nogil:
    const uint8_t NUMERAL_BYTES[]

cdef extern from "stages/vector_merging.h" nogil:
    void find_candidates(const uint32_t* keys, const uint8_t* cuts, size_t count, const uint8_t* numerals, uint64_t* found)

# Only atoms of one family are ever joined.
cdef enum:
    KANA_FAMILY = 1
    ASCII_FAMILY = 2  # with letters, digits and kanji numerals
    CURLY_APOSTROPHE = 0x2019
    SHORT_KATAKANA = 2


cdef inline uint8_t family_of(uint32_t point) noexcept nogil:
    return PROPERTIES[point] >> FAMILY_SHIFT


cdef void find_candidates_portably(Block block, uint64_t* found) noexcept nogil:
    """A bit for each cut between two atoms of one family. Few are, so the rest is cheap."""
    cdef const uint32_t* keys = block.keys
    cdef const uint8_t* cuts = block.cuts
    cdef size_t word, k
    cdef uint64_t bits
    cdef uint8_t family = 0, before
    for word in range((block.count + 63) // 64):
        bits = 0
        for k in range(min(block.count - 64 * word, <size_t>64)):
            # A rare key may be of either, until it is looked at.
            before, family = family, family_of(<uint16_t>keys[k]) | (KANA_FAMILY | ASCII_FAMILY) * (keys[k] > 0xFFFF)
            bits |= <uint64_t>(cuts[k] & (family & before != 0)) << k
        found[word], keys, cuts = bits, keys + 64, cuts + 64


cdef inline Word next_piece(Block block, size_t start, size_t end) noexcept nogil:
    """The word at start, as far as it lies before end."""
    cdef Word piece = Word(start, start + 1)
    while piece.end < end and not block.cuts[piece.end] & CUT:
        piece.end += 1
    return piece


cdef inline bint is_whole(Block block, Word piece) noexcept nogil:
    return (starts_word(block, piece.start) or block.cuts[piece.start] & JOINED) and starts_word(block, piece.end)


cdef inline bint are_fragments(Block block, Word left, Word right) noexcept nogil:
    """Beside a long word, a piece of two kana is mostly a word too, as in トン トラック."""
    cdef size_t left_size = left.end - left.start, right_size = right.end - right.start
    return (
        min(left_size, right_size) == 1
        or max(left_size, right_size) <= SHORT_KATAKANA
        or cannot_start_word(block.keys[right.start])
    )


cdef void join_katakana(Block block, size_t start, size_t end, bint always) noexcept nogil:
    cdef Word left = next_piece(block, start, end), right
    cdef bint left_is_whole = is_whole(block, left), right_is_whole
    while left.end < end:
        right = next_piece(block, left.end, end)
        right_is_whole = is_whole(block, right)
        if left_is_whole and right_is_whole:
            if always or are_fragments(block, left, right):
                join_at(block, right.start)
        left, left_is_whole = right, right_is_whole


cdef void join_alike(Block block, size_t start, size_t end, Kind kind, bint always) noexcept nogil:
    """Letter to letter or digit to digit. Longer pieces had a space between them in the source."""
    cdef size_t atom
    for atom in range(start + 1, end):
        if atom_kind(block, atom) == kind and atom_kind(block, atom - 1) == kind:
            if always or (
                count_graphemes(block, atom - 1, atom + 1) == 2 and is_whole(block, Word(atom - 1, atom + 1))
            ):
                join_at(block, atom)


cdef void join_apostrophes(Block block, size_t start, size_t end) noexcept nogil:
    cdef size_t atom
    for atom in range(start + 1, end - 1):
        if block.keys[atom] in (b"'", CURLY_APOSTROPHE) and is_letter(block, atom - 1) and is_letter(block, atom + 1):
            join_all(block, atom - 1, atom + 2)


cdef inline size_t digits_end(Block block, size_t atom) noexcept nogil:
    atom += 1
    while atom_kind(block, atom) == DIGIT and not block.cuts[atom] & CUT:
        atom += 1
    return atom


cdef size_t join_number(Block block, size_t start, size_t limit) noexcept nogil:
    """Join 98,700 and 2.75 but not 1,2,3 or 1.2.3, and return where the groups of digits end."""
    cdef size_t end = digits_end(block, start), group_start = start, group_end, points = 0
    cdef bint short_head = count_graphemes(block, start, end) <= 3
    cdef bint is_list = False
    while end + 1 < limit and block.keys[end] in (b",", b".") and atom_kind(block, end + 1) == DIGIT:
        group_end = digits_end(block, end + 1)
        if block.keys[end] == b".":
            points += 1
        elif points or not short_head or count_graphemes(block, end + 1, group_end) != 3:
            is_list = True
        end = group_end
    if not is_list:
        if points <= 1:
            join_all(block, start, end)
        return end
    points = 0  # a list, whose items may still be decimals
    for group_end in range(start, end + 1):
        if group_end == end or block.keys[group_end] == b",":
            if points == 1:
                join_all(block, group_start, group_end)
            group_start, points = group_end + 1, 0
        points += block.keys[group_end] == b"."
    return end


cdef inline bint is_unit(uint32_t key) noexcept nogil:
    return key in (0x5341, 0x767E, 0x5343, 0x4E07, 0x842C, 0x5104, 0x4EBF, 0x5146)  # 十百千万萬億亿兆


cdef bint is_numeric(Block block, Word piece) noexcept nogil:
    cdef size_t atom
    for atom in range(piece.start, piece.end):
        if atom_kind(block, atom) not in (DIGIT, NUMERAL) and block.keys[atom] not in (b",", b"."):
            return False
    return is_whole(block, piece)


cdef void join_kanji_numerals(Block block, size_t start, size_t end) noexcept nogil:
    """Numeral to numeral, and digits to a unit on either side, as in 3万5000."""
    cdef Word left = next_piece(block, start, end), right
    cdef Kind before, after
    while left.end < end:
        right = next_piece(block, left.end, end)
        before, after = atom_kind(block, left.end - 1), atom_kind(block, right.start)
        if (
            (before == NUMERAL and after == NUMERAL)
            or (before == DIGIT and is_unit(block.keys[right.start]))
            or (after == DIGIT and is_unit(block.keys[left.end - 1]))
        ) and is_numeric(block, left) and is_numeric(block, right):
            join_at(block, right.start)
        left = right


cdef class Merge(Stage):
    """With `always`, neighbours of one class are joined whatever their lengths."""

    cdef bint numerals, latin, katakana, urls, terms, always

    def __init__(self, *, bint numerals, bint latin, bint katakana, bint urls, bint terms, bint always):
        self.numerals, self.latin, self.katakana, self.urls = numerals, latin, katakana, urls
        self.terms, self.always, self.is_local = terms, always, True

    cdef int apply(self, Block block) except -1 nogil:
        cdef size_t start, end = 0
        cdef uint8_t family
        cdef uint64_t* candidates = <uint64_t*>resized(&block.scratch.merge_candidates, bitmap_bytes(block.count))
        if has_vectors:
            find_candidates(block.keys, block.cuts, block.count, NUMERAL_BYTES, candidates)
        else:
            find_candidates_portably(block, candidates)
        while end < block.count:
            start = next_bit(candidates, end, block.count)
            end = start + 1
            family = family_of(first_point(block, start))
            if not family or family_of(first_point(block, start - 1)) != family:
                continue
            while start and family_of(first_point(block, start - 1)) == family:
                start -= 1
            while family_of(first_point(block, end)) == family:
                end += 1
            if family == ASCII_FAMILY:
                self.join_ascii(block, start, end)
            elif self.katakana:
                join_katakana(block, start, end, self.always)
        return relabel_joined_words(block)

    cdef void join_ascii(self, Block block, size_t start, size_t end) noexcept nogil:
        cdef size_t atom = start
        if self.latin:
            join_alike(block, start, end, LATIN, self.always)
            join_apostrophes(block, start, end)
        if self.numerals:
            join_alike(block, start, end, DIGIT, self.always)
            while atom < end:
                atom = join_number(block, atom, end) if atom_kind(block, atom) == DIGIT else atom + 1
            join_kanji_numerals(block, start, end)
        if self.urls:
            join_addresses(block, start, end)
        if self.terms:
            join_terms(block, start, end)
