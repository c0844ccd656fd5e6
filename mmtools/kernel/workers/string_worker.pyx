"""Runs stages over Python's strings, for Segmenter and --explain."""

from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport uint8_t

from mmtools.kernel.core.block cimport FEATURES, FROM_USER, IN_RULE, JOINED, LEMMA, MARKED, Block, Label, surface
from mmtools.kernel.core.memory cimport append, append_byte
from mmtools.kernel.terms.term cimport (
    PointCounter, TermCursor, first_cursor, has_more_lines, next_term, points_before, term_label, term_text,
)
from mmtools.kernel.workers.row_strings cimport RowStrings
from mmtools.kernel.workers.worker cimport BLOCK_BYTES, Worker, add_spaces, as_str, label_as_str

cdef enum:
    LARGEST_KEPT_BYTES = 1024 * 1024  # a worker that grew past this frees its memory

IS_IN_RULE, IS_FROM_USER, IS_JOINED = IN_RULE, FROM_USER, JOINED


cdef class StringWorker(Worker):
    """Turns strings into lists of words."""

    def __cinit__(self):
        self.strings = RowStrings()

    cdef int add_text(self, text) except -1:
        if not isinstance(text, str):
            raise TypeError(f"expected a str, not {type(text).__name__}")
        cdef bytes encoded = (<str>text).encode("utf-8", "surrogatepass")
        append(&self.block.text, <char*>encoded, len(encoded))
        return append_byte(&self.block.text, b"\n")

    cdef int analyse(self, text) except -1:
        self.block.clear()
        self.add_text(text)
        if self.block.text.size < 1024:  # quicker than handing the GIL over
            return self.apply_stages()
        with nogil:
            self.apply_stages()
        return 0

    cdef RowStrings tag(self, text):
        self.analyse(text)
        if not self.block.is_tagged:
            raise ValueError("these stages give no tags")
        return self.strings

    cdef list words_of(self, text, TermCursor* cursor, size_t end_byte, bint with_spaces):
        """Slicing the text is quicker than decoding each word."""
        cdef Block block = self.block
        cdef PointCounter counter = PointCounter(block.offsets[cursor.word.end], 0)
        cdef size_t start, end = 0
        cdef list words = []
        cdef bint is_word = False
        while is_word or block.offsets[cursor.word.end] < end_byte:
            is_word = next_term(block, cursor)
            if is_word and cursor.term.size:
                words.append(label_as_str(term_text(block, cursor)))
            elif is_word:
                start = points_before(block, &counter, cursor.word.start)
                if with_spaces and start > end:
                    add_spaces(words, text, end, start)
                words.append(PyUnicode_Substring(text, start, points_before(block, &counter, cursor.word.end)))
                end = max(end, counter.points)
        if with_spaces:
            add_spaces(words, text, end, len(text))
        return words

    cdef list words(self, text, bint with_spaces):
        cdef TermCursor cursor = first_cursor()
        self.analyse(text)
        return self.words_of(text, &cursor, self.block.text.size, with_spaces)

    cdef list batch(self, texts):
        cdef list results = [], ends = []
        self.block.clear()
        for text in texts:
            self.add_text(text)
            ends.append((text, self.block.text.size))
            if self.block.text.size >= BLOCK_BYTES:
                self.finish_batch(ends, results)
        self.finish_batch(ends, results)
        return results

    cdef int finish_batch(self, list ends, list results) except -1:
        cdef TermCursor cursor = first_cursor()
        with nogil:
            self.apply_stages()
        for text, end in ends:
            results.append(self.words_of(text, &cursor, end, False))
        ends.clear()
        self.block.clear()
        return 0

    cdef list tokens(self, text):
        """For each word: its text, start, end, features, lemma, marked form, and the bits of its cuts."""
        cdef Block block = self.block
        cdef TermCursor cursor = first_cursor()
        cdef PointCounter counter = PointCounter(0, 0)
        cdef size_t start, atom
        cdef uint8_t bits
        cdef list tokens = []
        self.analyse(text)
        while has_more_lines(block, &cursor):
            if next_term(block, &cursor):
                spelling, start, bits = as_str(surface(block, cursor.word)), points_before(block, &counter, cursor.word.start), 0
                for atom in range(cursor.word.start, cursor.word.end):
                    bits |= block.cuts[atom]
                tokens.append((
                    spelling, start, start + len(spelling),
                    self.label(FEATURES, &cursor), self.label(LEMMA, &cursor), self.label(MARKED, &cursor), bits
                ))
        return tokens

    cdef object label(self, Label label, const TermCursor* cursor):
        return label_as_str(term_label(self.block, label, cursor)) if self.block.has_label[<int>label] else None

    cdef list weighted(self, text):
        cdef TermCursor cursor = first_cursor()
        cdef list terms = []
        self.analyse(text)
        while has_more_lines(self.block, &cursor):
            if next_term(self.block, &cursor):
                terms.append((label_as_str(term_text(self.block, &cursor)), cursor.term.weight))
        return terms


cdef class WorkerPool:
    """Lends each call a worker of its own. The GIL keeps the list of idle ones whole."""

    def __init__(self, stages):
        self.stages, self.idle = tuple(stages), []

    cdef StringWorker borrow(self):
        return self.idle.pop() if self.idle else StringWorker(self.stages)

    cdef object give_back(self, StringWorker worker, result):
        if worker.block.text.capacity < LARGEST_KEPT_BYTES:
            self.idle.append(worker)
        return result

    def words(self, text, bint with_spaces=False):
        """The words of one text."""
        cdef StringWorker worker = self.borrow()
        return self.give_back(worker, worker.words(text, with_spaces))

    def batch(self, texts):
        """The words of each text."""
        cdef StringWorker worker = self.borrow()
        return self.give_back(worker, worker.batch(texts))

    def tokens(self, text):
        """The words of one text, with their places and labels."""
        cdef StringWorker worker = self.borrow()
        return self.give_back(worker, worker.tokens(text))

    def tagged(self, text, word_class):
        """The words of one text, each a tuple of this class."""
        cdef StringWorker worker = self.borrow()
        return self.give_back(worker, worker.tag(text).words(worker.block, word_class))

    def pairs(self, text, own_tags, listed_tags):
        """Of words and white space with their tags, or with those that either mapping has for them."""
        cdef StringWorker worker = self.borrow()
        return self.give_back(worker, worker.tag(text).pairs(worker.block, text, own_tags, listed_tags))

    def weighted(self, text):
        """The keywords of each line of one text, with their weights."""
        cdef StringWorker worker = self.borrow()
        return self.give_back(worker, worker.weighted(text))
