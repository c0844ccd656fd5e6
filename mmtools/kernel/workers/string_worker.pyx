"""Runs stages over Python's strings, for Segmenter and --explain."""

from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport uint8_t

from mmtools.kernel.core.block cimport (
    FROM_USER, IN_RULE, JOINED, LABELS, Block, Label, Span, Word, label_of, next_word, surface,
)
from mmtools.kernel.core.characters cimport count_points
from mmtools.kernel.core.memory cimport append, append_byte
from mmtools.kernel.workers.worker cimport BLOCK_BYTES, Worker, as_str

cdef enum:
    LARGEST_KEPT_BYTES = 1024 * 1024  # a worker that grew past this frees its memory

IS_IN_RULE, IS_FROM_USER, IS_JOINED = IN_RULE, FROM_USER, JOINED


cdef inline str label_as_str(Span text):
    """A lexicon can have left invalid bytes in a model's labels."""
    try:
        return as_str(text)
    except UnicodeDecodeError:
        return (<char*>text.data)[:text.size].decode("utf-8", "replace")


cdef class StringWorker(Worker):
    """Turns strings into lists of words."""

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

    cdef list words_of(self, text, Word* word, size_t end_byte):
        """Slicing the text is quicker than decoding each word."""
        cdef const uint8_t* data = self.block.text.data
        cdef size_t byte = self.block.offsets[word.end], start, end = 0
        cdef list words = []
        while self.block.offsets[word.end] < end_byte:
            if next_word(self.block, word):
                start = end + count_points(data + byte, self.block.offsets[word.start] - byte)
                byte = self.block.offsets[word.end]
                end = start + count_points(data + self.block.offsets[word.start], byte - self.block.offsets[word.start])
                words.append(PyUnicode_Substring(text, start, end))
        return words

    cdef list words(self, text):
        cdef Word word = Word(0, 0)
        self.analyse(text)
        return self.words_of(text, &word, self.block.text.size)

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
        cdef Word word = Word(0, 0)
        with nogil:
            self.apply_stages()
        for text, end in ends:
            results.append(self.words_of(text, &word, end))
        ends.clear()
        self.block.clear()
        return 0

    cdef list tokens(self, text):
        """For each word: its text, start, end, features, lemma, marked form, and the bits of its cuts."""
        cdef Block block = self.block
        cdef Word word = Word(0, 0)
        cdef size_t byte = 0, start, end = 0, atom
        cdef uint8_t bits
        cdef int label
        cdef list tokens = []
        self.analyse(text)
        while word.end < block.count:
            if not next_word(block, &word):
                continue
            spelling = as_str(surface(block, word))
            start = end + count_points(block.text.data + byte, block.offsets[word.start] - byte)
            end, byte, bits = start + len(spelling), block.offsets[word.end], 0
            for atom in range(word.start, word.end):
                bits |= block.cuts[atom]
            labels = []
            for label in range(<int>LABELS):
                labels.append(label_as_str(label_of(block, <Label>label, word)) if block.has_label[label] else None)
            tokens.append((spelling, start, end, *labels, bits))
        return tokens


cdef class WorkerPool:
    """Lends each call a worker of its own. The GIL keeps the list of idle ones whole."""

    cdef tuple stages
    cdef list idle

    def __init__(self, stages):
        self.stages, self.idle = tuple(stages), []

    cdef StringWorker borrow(self):
        return self.idle.pop() if self.idle else StringWorker(self.stages)

    cdef object give_back(self, StringWorker worker, result):
        if worker.block.text.capacity < LARGEST_KEPT_BYTES:
            self.idle.append(worker)
        return result

    def words(self, text):
        """The words of one text."""
        cdef StringWorker worker = self.borrow()
        return self.give_back(worker, worker.words(text))

    def batch(self, texts):
        """The words of each text."""
        cdef StringWorker worker = self.borrow()
        return self.give_back(worker, worker.batch(texts))

    def tokens(self, text):
        """The words of one text, with their places and labels."""
        cdef StringWorker worker = self.borrow()
        return self.give_back(worker, worker.tokens(text))
