"""Finds sentences in raw text, and lists each as a term.

One pass lists the marks of a stretch between line breaks and pairs its brackets. A second looks only at those marks.
"""

cimport cython
from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memset

from mmtools.kernel.core.atoms cimport KEEP_RUNS, decode
from mmtools.kernel.core.block cimport NEWLINE, Block, Word, atom_kind, count_graphemes, first_point, is_white, surface
from mmtools.kernel.core.characters cimport DIGIT, HAN, HIRAGANA, LATIN, OTHER_LETTER, PICTOGRAPH, read_point, role_of
from mmtools.kernel.core.memory cimport Buffer, append, resized
from mmtools.kernel.core.rows cimport NOT_TAGGED
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.core.word_table cimport OwnedTable, value_for
from mmtools.kernel.stages.addresses cimport link_end
from mmtools.kernel.terms.term cimport Term

cdef enum:  # what a key is. A bracket also has the number of its pair, in the low bits
    PAIR_MASK = 31
    OPENS = 32
    CLOSES = 64
    STOP = 128
    WHITE_SPACE = 1
    IN_ADDRESS = 2
    LAST_MARK = 0x3020  # keys are folded, so full-width marks come before this

cdef enum Follower:
    NO_FOLLOWER, PARTICLE, LONE_PARTICLE, OTHER_WORD

CARRIES_ON, CARRIES_ON_ALONE, STARTS_ANEW = PARTICLE, LONE_PARTICLE, OTHER_WORD

cdef enum:
    QUOTES = 8  # the first pairs. Then come those of remarks, and then those of titles
    REMARKS = 13
    LONGEST_FOLLOWER = 4
    IDEOGRAPHIC_STOP = 0x3002

cdef struct Mark:
    uint32_t atom
    uint32_t partner  # of an opening bracket, the number of the mark that closes it; else 0

cdef uint8_t KINDS[LAST_MARK + 1]


cdef int fill_kinds() except -1:
    for number, pair in enumerate(["「」", "『』", "“”", "‘’", '""', "〝〟", "«»", "‹›", "()", "[]", "{}", "〔〕", "【】", "《》", "〈〉", "〖〗"]):
        KINDS[ord(pair[0])] |= OPENS | number
        KINDS[ord(pair[1])] |= CLOSES | number
    KINDS[ord("〞")] = KINDS[ord("〟")]
    for marks, kind in (("。.!?‼⁇⁈⁉", STOP), (" \n", WHITE_SPACE), (":", IN_ADDRESS)):
        for mark in marks:
            KINDS[ord(mark)] = kind
    return 0


fill_kinds()


cdef inline uint8_t kind_at(Block block, size_t atom) noexcept nogil:
    return KINDS[min(block.keys[atom], <uint32_t>LAST_MARK)]


cdef inline bint is_alphanumeric(Block block, size_t atom) noexcept nogil:
    return atom_kind(block, atom) in (LATIN, DIGIT, OTHER_LETTER)


cdef inline bint is_ascii(Block block, size_t atom) noexcept nogil:
    return block.text.data[block.offsets[atom]] < 0x80


cdef inline bint is_line_break(Block block, size_t atom) noexcept nogil:
    """Of a run of white space, any part."""
    cdef size_t place = block.offsets[atom]
    cdef uint32_t point
    while place < block.offsets[atom + 1]:
        place += read_point(block.text.data + place, &point)
        if 10 <= point <= 13 or point in (0x85, 0x2028, 0x2029):
            return True
    return False


cdef inline size_t past_white(Block block, size_t atom, size_t end) noexcept nogil:
    while atom < end and is_white(block.keys[atom]):
        atom += 1
    return atom


cdef int add_sentence(Block block, size_t start, size_t end) except -1 nogil:
    """Without white space at its edges, and only if more is left."""
    start = past_white(block, start, end)
    while end > start and is_white(block.keys[end - 1]):
        end -= 1
    cdef Term term = Term(start, end, start, NOT_TAGGED, 0, 0, 0, False)
    return append(&block.terms, &term, sizeof(term)) if start < end else 0


cdef inline int pair_bracket(Block block, size_t number, uint32_t* open_counts) except -1 nogil:
    """A closing bracket leaves unpaired all that opened after its partner. Each is passed once, so time is linear."""
    cdef Buffer* stack = &block.scratch.open_brackets
    cdef Mark* marks = <Mark*>block.scratch.sentence_marks.data
    cdef uint8_t kind = kind_at(block, marks[number].atom), pair = kind & PAIR_MASK, other = PAIR_MASK
    cdef uint32_t opening = number
    if kind & CLOSES and open_counts[pair]:
        while other != pair:
            stack.size -= 4
            opening = (<uint32_t*>(stack.data + stack.size))[0]
            other = kind_at(block, marks[opening].atom) & PAIR_MASK
            open_counts[other] -= 1
        marks[opening].partner = number
    elif kind & OPENS:
        open_counts[pair] += 1
        append(stack, &opening, 4)
    return 0


cdef Py_ssize_t list_marks(Block block, size_t start, bint* has_ideographic_stop) except -1 nogil:
    """Up to the next line break, which is returned."""
    cdef Buffer* marks = &block.scratch.sentence_marks
    cdef uint32_t open_counts[PAIR_MASK + 1]
    cdef size_t atom = start, first, last
    cdef uint8_t kind
    cdef Mark mark
    memset(open_counts, 0, sizeof(open_counts))
    marks.size = block.scratch.open_brackets.size = 0
    has_ideographic_stop[0] = False
    while True:
        while not kind_at(block, atom):
            atom += 1
        kind = kind_at(block, atom)
        if kind == WHITE_SPACE and is_line_break(block, atom):
            return atom
        last = link_end(block, atom, start, block.count, &first) if block.keys[atom] in (0x2E, 0x3A) and is_ascii(block, atom) else 0
        if kind >= OPENS and not last:
            has_ideographic_stop[0] |= block.keys[atom] == IDEOGRAPHIC_STOP
            mark = Mark(atom, 0)
            append(marks, &mark, sizeof(mark))
            if kind != STOP:
                pair_bracket(block, marks.size // sizeof(Mark) - 1, open_counts)
        atom = max(atom + 1, last)


cdef size_t past_trimmings(Block block, size_t atom) noexcept nogil:
    """What belongs to the stop before it: more stops, stray closing brackets, pictographs, and a reference such as [3]."""
    while True:
        if kind_at(block, atom) == STOP or kind_at(block, atom) & (OPENS | CLOSES) == CLOSES or first_point(block, atom) == 0x266A:
            atom += 1
        elif role_of(first_point(block, atom)) == PICTOGRAPH and not 0x25A0 <= first_point(block, atom) <= 0x2606:  # those are bullets
            atom += 1
        elif block.keys[atom] == b"[" and atom_kind(block, atom + 1) == DIGIT and block.keys[atom + 2] == b"]":
            atom += 3
        else:
            return atom


cdef bint ends_in_stop(Block block, size_t opening, size_t closing) noexcept nogil:
    while closing > opening + 1 and (kind_at(block, closing - 1) & CLOSES or is_white(block.keys[closing - 1])):
        closing -= 1
    if block.keys[closing - 1] == b"." and block.keys[closing - 2] == b".":
        return False
    return kind_at(block, closing - 1) == STOP


@cython.final
cdef class Sentences(Stage):
    """`followers` say what the words do that may follow a quotation or a question; the longest counts.

    A full stop after one of the `abbreviations` ends nothing.
    """

    cdef OwnedTable followers, abbreviations

    def __init__(self, followers, abbreviations):
        self.followers, self.abbreviations = OwnedTable(dict(followers)), OwnedTable(dict.fromkeys(abbreviations, 1))

    cdef int apply(self, Block block) except -1 nogil:
        cdef size_t start = 0, end
        cdef bint has_ideographic_stop
        cdef Term line_end
        decode(block, KEEP_RUNS)
        memset(block.cuts, 0, block.count)
        resized(&block.scratch.sentence_marks, 0)
        block.has_terms = True
        while start < block.count:
            end = list_marks(block, start, &has_ideographic_stop)
            self.divide(block, start, end, has_ideographic_stop)
            if block.keys[end] == NEWLINE:
                line_end = Term(end, end, 0, NOT_TAGGED, 0, 0, 0, False)
                append(&block.terms, &line_end, sizeof(line_end))
            start = end + 1
        return 0

    cdef int divide(self, Block block, size_t start, size_t end, bint has_ideographic_stop) except -1 nogil:
        cdef const Mark* marks = <const Mark*>block.scratch.sentence_marks.data
        cdef size_t k = 0, atom, after, passed = start, count = block.scratch.sentence_marks.size // sizeof(Mark)
        cdef uint8_t pair
        cdef bint ends
        start = past_white(block, start, end)
        while k < count:
            atom = after = marks[k].atom
            ends = False
            if marks[k].partner:
                k, pair = marks[k].partner, kind_at(block, atom) & PAIR_MASK
                after = marks[k].atom
                if after >= passed and (pair < QUOTES or pair < REMARKS and atom == start) and ends_in_stop(block, atom, after):
                    passed = past_trimmings(block, after + 1)
                    ends = not self.is_carried_on(block, passed, end, kind_at(block, after + 1) != STOP)
            elif atom >= passed and kind_at(block, atom) == STOP and self.is_stop(block, start, atom, end, has_ideographic_stop):
                passed = past_trimmings(block, atom + 1)
                ends = not self.is_carried_on(block, passed, end, block.keys[atom] not in (IDEOGRAPHIC_STOP, 0x2E))
            if ends:
                add_sentence(block, start, passed)
                start = past_white(block, passed, end)
            k += 1
        return add_sentence(block, start, end)

    cdef bint is_stop(self, Block block, size_t start, size_t atom, size_t end, bint has_ideographic_stop) noexcept nogil:
        """`start` is that of its sentence."""
        if block.keys[atom] == IDEOGRAPHIC_STOP:
            return True
        if atom == start:
            return False
        if block.keys[atom] != b".":
            return not (is_ascii(block, atom) and is_alphanumeric(block, atom - 1) and is_alphanumeric(block, atom + 1))
        if block.keys[atom - 1] == b"." or block.keys[atom + 1] == b"." or atom == start + 1 and atom_kind(block, start) == DIGIT:
            return False  # an ellipsis, or the number of an item
        if atom_kind(block, atom - 1) == LATIN:
            if count_graphemes(block, atom - 1, atom) == 1 and (atom == start + 1 or atom_kind(block, atom - 2) != DIGIT):
                return False  # an initial
            if value_for(&self.abbreviations.table, surface(block, Word(atom - 1, atom))):
                return False
        if is_white(block.keys[atom + 1]):
            return not (is_alphanumeric(block, atom - 1) and b"a" <= first_point(block, past_white(block, atom + 1, end)) <= b"z")
        if is_alphanumeric(block, atom + 1) and (is_ascii(block, atom) or is_alphanumeric(block, atom - 1)):
            return False
        # Beside 。 a point divides names, and without white space an ASCII one is as likely to.
        return atom_kind(block, atom - 1) == HIRAGANA or not (is_ascii(block, atom) or has_ideographic_stop)

    cdef bint is_carried_on(self, Block block, size_t atom, size_t end, bint takes_particles) noexcept nogil:
        cdef size_t length, follower
        atom = past_white(block, atom, end)
        if block.keys[atom] in (0x3001, 0x2C, 0x3B):  # 、 , ;
            return True
        if not takes_particles or atom_kind(block, atom) not in (HIRAGANA, HAN):
            return False
        for length in range(min(end - atom, <size_t>LONGEST_FOLLOWER), 0, -1):
            follower = value_for(&self.followers.table, surface(block, Word(atom, atom + length)))
            if follower:
                return follower == PARTICLE or follower == LONE_PARTICLE and atom_kind(block, atom + length) != HIRAGANA
        return False
