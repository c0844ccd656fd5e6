"""Turns tagged words into Python's objects. The strings of a common word are made once."""

cimport cython
from cpython.object cimport PyTypeObject
from cpython.ref cimport Py_INCREF, Py_XDECREF, PyObject
from cpython.tuple cimport PyTuple_SET_ITEM
from cpython.unicode cimport PyUnicode_GET_LENGTH
from libc.stdint cimport uint32_t
from libc.stdlib cimport calloc, free
from libc.string cimport memset

from mmtools.kernel.core.block cimport FEATURES, LEMMA, READING, UPOS, Block, surface
from mmtools.kernel.core.memory cimport Span, __builtin_prefetch, append, are_equal, keep_prefetches
from mmtools.kernel.core.rows cimport TaggedWord, tagged_count, tagged_words, word_of
from mmtools.kernel.core.short_words cimport LONGEST_KEY, Key, key_for
from mmtools.kernel.tagging.tagset cimport Fields, split_fields
from mmtools.kernel.terms.term cimport (
    PointCounter, TermCursor, first_cursor, has_more_lines, next_term, points_before, term_label,
)
from mmtools.kernel.workers.pair cimport pair
from mmtools.kernel.workers.worker cimport add_spaces, as_str, label_as_str

cdef enum:
    KEPT_BITS = 17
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


cdef inline size_t place_for(Key key, size_t row) noexcept:
    return (key.low ^ key.low >> 29) * 0x9E3779B97F4A7C15ULL + (key.high + row) * 0xD6E8FEB86659FD93ULL >> 64 - KEPT_BITS


cdef inline PyObject* held(made) noexcept:
    Py_INCREF(made)
    return <PyObject*>made


cdef inline void let_go(Kept* kept) noexcept:
    cdef size_t k
    Py_XDECREF(kept.text)
    Py_XDECREF(kept.pos)
    for k in range(4):
        Py_XDECREF(kept.others[k])
    memset(kept, 0, sizeof(Kept))


@cython.final
cdef class RowStrings:
    """Each word has one place, and takes it from any other that was there."""

    def __cinit__(self):
        self.tags = {}

    def __dealloc__(self):
        self.forget()
        free(self.kept)
        free(self.used.data)

    cdef void forget(self) noexcept:
        cdef size_t k
        for k in range(self.used.size // 4):
            let_go(self.kept + (<const uint32_t*>self.used.data)[k])
        self.used.size = 0

    cdef int prepare(self, Block block) except -1:
        """Ask for the first words' strings. Each one's count of references will be written, and most lie far apart."""
        cdef const TaggedWord* words = tagged_words(block)
        cdef const Kept* found[PREFETCHED_WORDS]
        cdef size_t k, other, count = min(tagged_count(block), <size_t>PREFETCHED_WORDS)
        if self.kept == NULL:
            self.kept = <Kept*>calloc(1 << KEPT_BITS, sizeof(Kept))
            if self.kept == NULL:
                raise MemoryError
        if self.own_clearings != block.own_clearings:
            self.own_clearings = block.own_clearings
            self.forget()
        for k in range(count):
            found[k] = self.kept + place_for(key_for(surface(block, word_of(words + k))), words[k].row)
            __builtin_prefetch(found[k])
            __builtin_prefetch(&found[k].others[3])
        for k in range(count):
            __builtin_prefetch(found[k].text)
            for other in range(1, 4 if found[k].others[0] else 1):
                __builtin_prefetch(found[k].others[other])
        keep_prefetches()
        return 0

    cdef str tag(self, Span text):
        """There are few, so words share them."""
        made = label_as_str(text)
        return self.tags.setdefault(made, made)

    cdef Kept* strings_for(self, Block block, const TermCursor* cursor) except NULL:
        """Its text and its part of speech, at least."""
        cdef Span spelling = surface(block, cursor.word), features
        cdef Key key = key_for(spelling)
        cdef size_t row = tagged_words(block)[cursor.term.tagged].row
        cdef uint32_t place = place_for(key, row)
        cdef Kept* kept = self.kept + place
        cdef Fields fields
        if (kept.key.low == key.low) & (kept.key.high == key.high) & (kept.row == row) & (spelling.size <= LONGEST_KEY):
            return kept
        features = term_label(block, FEATURES, cursor)
        split_fields(features, 1, &fields)
        text, pos = as_str(spelling), self.tag(Span(features.data, fields.starts[1] - 1))
        if kept.text == NULL:
            append(&self.used, &place, 4)
        let_go(kept)
        kept.key, kept.row, kept.text, kept.pos = key, row, held(text), held(pos)
        return kept

    cdef int add_others(self, Block block, const TermCursor* cursor, Kept* kept) except -1:
        """The universal tag, the lemma, the reading and the features."""
        cdef Span label = term_label(block, LEMMA, cursor)
        lemma = <object>kept.text if are_equal(label, surface(block, cursor.word)) else label_as_str(label)
        universal, reading = self.tag(term_label(block, UPOS, cursor)), label_as_str(term_label(block, READING, cursor))
        features = label_as_str(term_label(block, FEATURES, cursor))
        kept.others[:] = [
            held(universal), held(lemma), held(reading), held(<object>kept.pos if features == <object>kept.pos else features)
        ]
        return 0

    cdef list words(self, Block block, type word_class):
        """For each word: its text, start, end, part of speech, universal tag, lemma, reading and features."""
        cdef TermCursor cursor = first_cursor()
        cdef PointCounter counter = PointCounter(0, 0)
        cdef size_t start, k, passed = 0
        cdef Kept* kept
        cdef list words = []
        end = <object>0
        if not issubclass(word_class, tuple):
            raise TypeError("a word's class must be a kind of tuple")
        self.prepare(block)
        while has_more_lines(block, &cursor):
            if next_term(block, &cursor):
                kept = self.strings_for(block, &cursor)
                if kept.others[0] == NULL:
                    self.add_others(block, &cursor, kept)
                start, word = start_of(block, &counter, cursor.word.start), empty_tuple_of(<PyTypeObject*>word_class, 8)
                fill(word, 0, <object>kept.text)
                fill(word, 1, end if start == passed else <object>start)
                passed = start + PyUnicode_GET_LENGTH(<object>kept.text)
                end, counter = <object>passed, PointCounter(block.offsets[cursor.word.end], passed)
                fill(word, 2, end)
                fill(word, 3, <object>kept.pos)
                for k in range(4):
                    fill(word, k + 4, <object>kept.others[k])
                words.append(word)
        return words

    cdef list pairs(self, Block block, text, own_tags, listed_tags):
        cdef TermCursor cursor = first_cursor()
        cdef PointCounter counter = PointCounter(0, 0)
        cdef size_t start, passed = 0
        cdef Kept* kept
        cdef bint has_other_tags = own_tags or listed_tags
        cdef list pairs = []
        self.prepare(block)
        while has_more_lines(block, &cursor):
            if next_term(block, &cursor):
                kept = self.strings_for(block, &cursor)
                word, flag = <object>kept.text, <object>kept.pos
                start = start_of(block, &counter, cursor.word.start)
                if passed < start:
                    add_space_pairs(pairs, text, passed, start)
                pairs.append(new_pair(word, (own_tags.get(word) or listed_tags.get(word) or flag) if has_other_tags else flag))
                passed = start + PyUnicode_GET_LENGTH(word)
                counter = PointCounter(block.offsets[cursor.word.end], passed)
        if passed < <size_t>len(text):
            add_space_pairs(pairs, text, passed, len(text))
        return pairs
