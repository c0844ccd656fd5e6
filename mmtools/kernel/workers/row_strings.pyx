"""Turns tagged words into Python's objects. The strings of a row are made once."""

cimport cython
from cpython.object cimport PyTypeObject
from cpython.ref cimport Py_INCREF, PyObject
from cpython.sequence cimport PySequence_Fast_ITEMS
from cpython.tuple cimport PyTuple_SET_ITEM
from cpython.unicode cimport PyUnicode_GET_LENGTH

from mmtools.kernel.core.block cimport FEATURES, LEMMA, READING, UPOS, Block, surface
from mmtools.kernel.core.memory cimport Span, __builtin_prefetch, are_equal, keep_prefetches
from mmtools.kernel.core.rows cimport TaggedWord, row_count, tagged_count, tagged_words
from mmtools.kernel.tagging.tagset cimport Fields, split_fields
from mmtools.kernel.terms.term cimport (
    PointCounter, TermCursor, first_cursor, has_more_lines, next_term, points_before, term_label,
)
from mmtools.kernel.workers.pair cimport pair
from mmtools.kernel.workers.worker cimport add_spaces, as_str, label_as_str

cdef enum:  # strings
    IN_WORD = 6
    IN_PAIR = 2

cdef enum:
    PREFETCHED_WORDS = 256

cdef extern from *:
    """
    /* Its items will be strings and numbers, so the garbage collector need not track it. */
    static PyObject* empty_tuple_of(PyTypeObject* type, Py_ssize_t size) {
        PyObject* made = type->tp_alloc(type, size);
        if (made == NULL) return NULL;
    #if PY_VERSION_HEX >= 0x030E0000
        ((PyTupleObject*)made)->ob_hash = -1;
    #endif
        PyObject_GC_UnTrack(made);
        return made;
    }
    """
    object empty_tuple_of(PyTypeObject* kind, Py_ssize_t size)


cdef inline void fill(made, Py_ssize_t place, item) noexcept:
    Py_INCREF(item)
    PyTuple_SET_ITEM(made, place, item)


cdef inline pair new_pair(word, flag):
    cdef pair made = pair.__new__(pair)
    made.word, made.flag = word, flag
    return made


cdef int add_space_pairs(list pairs, text, size_t start, size_t end) except -1:
    cdef list spaces = []
    add_spaces(spaces, text, start, end)
    for space in spaces:
        pairs.append(new_pair(space, "x"))
    return 0


cdef inline size_t start_of(Block block, PointCounter* counter, size_t atom) noexcept:
    return counter.points if counter.byte == block.offsets[atom] else points_before(block, counter, atom)


cdef void prefetch_strings(Block block, PyObject** strings, size_t in_row) noexcept:
    """Of the first words. Each string's count of references will be written, and most lie far apart."""
    cdef const TaggedWord* words = tagged_words(block)
    cdef size_t k, place, count = min(tagged_count(block), <size_t>PREFETCHED_WORDS)
    for k in range(count):
        __builtin_prefetch(strings + in_row * words[k].row)
    for k in range(count):
        for place in range(in_row):
            __builtin_prefetch(strings[in_row * words[k].row + place])
    keep_prefetches()


@cython.final
cdef class RowStrings:
    def __cinit__(self):
        self.of_words, self.of_pairs, self.tags = [], [], {}

    cdef int cover(self, Block block, list strings, size_t in_row) except -1:
        """Give it so many places for each of the memo's rows."""
        if self.memo_clearings != block.memo_clearings:
            self.memo_clearings = block.memo_clearings
            del self.of_words[:], self.of_pairs[:]
        while <size_t>len(strings) < in_row * row_count(block):
            strings.append(None)
        prefetch_strings(block, PySequence_Fast_ITEMS(strings), in_row)
        return 0

    cdef str tag(self, Span text):
        """There are few, so rows share them."""
        made = label_as_str(text)
        return self.tags.setdefault(made, made)

    cdef tuple for_pair(self, Block block, const TermCursor* cursor):
        cdef Span features = term_label(block, FEATURES, cursor)
        cdef Fields fields
        split_fields(features, 1, &fields)
        return as_str(surface(block, cursor.word)), self.tag(Span(features.data, fields.starts[1] - 1))

    cdef tuple for_word(self, Block block, const TermCursor* cursor):
        cdef Span own = surface(block, cursor.word), lemma = term_label(block, LEMMA, cursor)
        spelling, pos = self.for_pair(block, cursor)
        features = label_as_str(term_label(block, FEATURES, cursor))
        return (
            spelling, pos, self.tag(term_label(block, UPOS, cursor)), spelling if are_equal(lemma, own) else label_as_str(lemma),
            label_as_str(term_label(block, READING, cursor)), pos if features == pos else features
        )

    cdef list words(self, Block block, type word_class):
        """For each word: its text, start, end, part of speech, universal tag, lemma, reading and features."""
        cdef TermCursor cursor = first_cursor()
        cdef PointCounter counter = PointCounter(0, 0)
        cdef size_t start, first, k, passed = 0
        cdef list words = []
        end = <object>0
        if not issubclass(word_class, tuple):
            raise TypeError("a word's class must be a kind of tuple")
        self.cover(block, self.of_words, IN_WORD)
        while has_more_lines(block, &cursor):
            if next_term(block, &cursor):
                first = IN_WORD * <size_t>cursor.term.row
                if self.of_words[first] is None:
                    self.of_words[first : first + IN_WORD] = self.for_word(block, &cursor)
                start, word = start_of(block, &counter, cursor.word.start), empty_tuple_of(<PyTypeObject*>word_class, 8)
                fill(word, 0, self.of_words[first])
                fill(word, 1, end if start == passed else <object>start)
                passed = start + PyUnicode_GET_LENGTH(self.of_words[first])
                end, counter = <object>passed, PointCounter(block.offsets[cursor.word.end], passed)
                fill(word, 2, end)
                for k in range(1, IN_WORD):
                    fill(word, k + 2, self.of_words[first + k])
                words.append(word)
        return words

    cdef list pairs(self, Block block, text, own_tags, listed_tags):
        cdef TermCursor cursor = first_cursor()
        cdef PointCounter counter = PointCounter(0, 0)
        cdef size_t start, first, passed = 0
        cdef bint has_other_tags = own_tags or listed_tags
        cdef list pairs = []
        self.cover(block, self.of_pairs, IN_PAIR)
        while has_more_lines(block, &cursor):
            if next_term(block, &cursor):
                first = IN_PAIR * <size_t>cursor.term.row
                if self.of_pairs[first] is None:
                    self.of_pairs[first], self.of_pairs[first + 1] = self.for_pair(block, &cursor)
                word, flag = self.of_pairs[first], self.of_pairs[first + 1]
                start = start_of(block, &counter, cursor.word.start)
                if passed < start:
                    add_space_pairs(pairs, text, passed, start)
                pairs.append(new_pair(word, (own_tags.get(word) or listed_tags.get(word) or flag) if has_other_tags else flag))
                passed = start + PyUnicode_GET_LENGTH(word)
                counter = PointCounter(block.offsets[cursor.word.end], passed)
        if passed < <size_t>len(text):
            add_space_pairs(pairs, text, passed, len(text))
        return pairs
