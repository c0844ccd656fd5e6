"""Lists a block's words for the tagger. An LF is a word too, and other white space is none."""

from libc.stdint cimport uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.bitmap cimport take_lowest
from mmtools.kernel.core.block cimport CUT, NEWLINE, SPACE, SPANNED, TAB, Block, Word, next_word
from mmtools.kernel.core.memory cimport reserve
from mmtools.kernel.core.rows cimport TaggedWord, tagged_words
from mmtools.kernel.core.vector cimport has_vectors

cdef extern from "tagging/vector_listing.h" nogil:
    void mark_atoms(const uint32_t* keys, const uint8_t* cuts, uint64_t* blanks, uint64_t* ends, uint64_t* cut)

cdef enum:
    WORDS_AHEAD = 32  # a writer reads so far past the last word, to ask for rows early

cdef struct Marks:  # a bit for each of 64 atoms
    uint64_t blanks
    uint64_t line_ends
    uint64_t cuts


cdef inline Marks marks_at(Block block, size_t first) noexcept nogil:
    cdef Marks marks = Marks(0, 0, 0)
    cdef size_t k, count = min(block.count - first, <size_t>64)
    if has_vectors and count == 64:
        mark_atoms(block.keys + first, block.cuts + first, &marks.blanks, &marks.line_ends, &marks.cuts)
        return marks
    for k in range(count):
        marks.blanks |= <uint64_t>(block.keys[first + k] in (SPACE, TAB)) << k
        marks.line_ends |= <uint64_t>(block.keys[first + k] == NEWLINE) << k
        marks.cuts |= <uint64_t>(block.cuts[first + k] & CUT) << k
    marks.blanks |= ~0ULL << count - 1 << 1
    return marks


cdef inline bint spans_word(Block block, size_t first, uint64_t white) noexcept nogil:
    """Is any of this white space inside a word?"""
    cdef size_t atom
    while white:
        atom = first + take_lowest(&white)
        if atom < block.count and block.cuts[atom] & SPANNED:
            return True
    return False


cdef size_t list_by_marks(Block block) noexcept nogil:
    """Return 0 if a word has white space in it.

    Each word is listed as ending where the next starts, and those near a blank are then mended.
    """
    cdef TaggedWord spare = TaggedWord(0, 0, 0, 0)
    cdef TaggedWord* words = tagged_words(block)
    cdef TaggedWord* last = &spare
    cdef uint64_t white, starts, after_white = 1, after_blank = 0
    cdef size_t k, first, count = 0, listed
    cdef Marks marks
    for first in range(0, block.count, 64):
        marks, listed = marks_at(block, first), count
        white = marks.blanks | marks.line_ends
        if spans_word(block, first, white):
            return 0
        starts = (marks.cuts | white | white << 1 | after_white) & ~marks.blanks
        while starts:
            last.end = words[count].start = first + take_lowest(&starts)
            last, count = words + count, count + 1
        for k in range(max(listed, <size_t>1), count if marks.blanks | after_blank else 0):
            while block.keys[words[k - 1].end - 1] in (SPACE, TAB):
                words[k - 1].end -= 1
        after_white, after_blank = white >> 63, marks.blanks >> 63
    last.end = block.count
    return count


cdef int list_words(Block block) except -1 nogil:
    cdef Word word = Word(0, 0)
    cdef size_t count
    block.tagged_words.size = 0
    reserve(&block.tagged_words, (block.count + WORDS_AHEAD) * sizeof(TaggedWord))
    count = list_by_marks(block)
    if count:
        word.end = block.count
    while word.end < block.count:
        next_word(block, &word)
        tagged_words(block)[count] = TaggedWord(word.start, word.end, 0, 0)
        count += 1
    block.tagged_words.size = count * sizeof(TaggedWord)
    return 0
