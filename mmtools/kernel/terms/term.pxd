# What a writer writes. A block without a list of terms has one for each word.

from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport FEATURES, UPOS, Block, Label, Word, label_at, next_word, or_default, surface
from mmtools.kernel.core.characters cimport count_padded_points
from mmtools.kernel.core.memory cimport Span, invariant
from mmtools.kernel.core.rows cimport LINE_END, NOT_TAGGED, TaggedWord, is_in_rows, row_label, tagged_count, tagged_words

cdef struct Term:  # at the end of a line, start and end are its LF
    uint32_t start  # in atoms
    uint32_t end
    uint32_t owner  # the first atom of the word that it is or lies in, which has the labels
    uint32_t tagged  # that word's index among the tagged words, or NOT_TAGGED
    uint32_t place  # of its text in Block.term_text
    uint32_t size   # 0 if its text is its surface
    float weight    # as a keyword
    bint is_part

cdef struct TermCursor:
    Word word
    Term term
    size_t next  # in the list of terms, or else in that of tagged words


cdef inline TermCursor first_cursor() noexcept nogil:
    return TermCursor(Word(0, 0), Term(0, 0, 0, NOT_TAGGED, 0, 0, 0, False), 0)


cdef inline bint has_more_lines(Block block, const TermCursor* cursor) noexcept nogil:
    return cursor.next * sizeof(Term) < block.terms.size if block.has_terms else cursor.word.end < block.count


cdef inline bint next_wanted_word(Block block, TermCursor* cursor) noexcept nogil:
    """As next_word, but past those that the tagger left out."""
    if not block.is_tagged:
        return next_word(block, &cursor.word)
    invariant(cursor.next < tagged_count(block), "each line's words have an end")
    cdef TaggedWord word = tagged_words(block)[cursor.next]
    cursor.word, cursor.term.tagged = Word(word.start, word.end), cursor.next
    cursor.next += 1
    return word.row != LINE_END


cdef inline TermCursor cursor_at(Block block, size_t tagged_word) noexcept nogil:
    cdef TermCursor cursor = first_cursor()
    cursor.next = tagged_word
    next_wanted_word(block, &cursor)
    return cursor


cdef inline bint next_term(Block block, TermCursor* cursor) noexcept nogil:
    """As next_word. Terms may overlap, and go back within their line."""
    if not block.has_terms:
        return next_wanted_word(block, cursor)
    invariant(cursor.next * sizeof(Term) < block.terms.size, "each line's terms have an end")
    cursor.term = (<const Term*>block.terms.data)[cursor.next]
    cursor.next += 1
    cursor.word = Word(cursor.term.start, cursor.term.end + (cursor.term.start == cursor.term.end))
    return cursor.term.start != cursor.term.end


cdef inline Span text_of(Block block, Term term) noexcept nogil:
    return Span(block.term_text.data + term.place, term.size) if term.size else surface(block, Word(term.start, term.end))


cdef inline Span term_text(Block block, const TermCursor* cursor) noexcept nogil:
    return text_of(block, cursor.term) if block.has_terms else surface(block, cursor.word)


cdef inline Span word_label(Block block, Label label, size_t atom, size_t tagged) noexcept nogil:
    """NULL if it has none. The tagger's labels take the place of earlier ones."""
    if tagged != NOT_TAGGED and is_in_rows(label):
        return row_label(block, tagged_words(block) + tagged, label)
    return label_at(block, label, atom)


cdef inline Span term_label(Block block, Label label, const TermCursor* cursor) noexcept nogil:
    """A part of a word has the word's tags, and no lemma or reading."""
    if cursor.term.is_part and label not in (FEATURES, UPOS):
        return surface(block, cursor.word)
    cdef size_t owner = cursor.term.owner if cursor.term.is_part else cursor.word.start
    return or_default(block, label, cursor.word, word_label(block, label, owner, cursor.term.tagged))


cdef struct PointCounter:  # turns places in bytes into places in characters
    size_t byte
    size_t points


cdef inline size_t points_before(Block block, PointCounter* counter, size_t atom) noexcept nogil:
    cdef size_t byte = block.offsets[atom]
    if byte >= counter.byte:
        counter.points += count_padded_points(block.text.data + counter.byte, byte - counter.byte)
    else:
        counter.points -= count_padded_points(block.text.data + byte, counter.byte - byte)
    counter.byte = byte
    return counter.points
