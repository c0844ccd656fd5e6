"""Runs stages over text. A worker holds the memory for that, and serves one thread at a time."""

from cpython.buffer cimport PyBUF_READ
from cpython.memoryview cimport PyMemoryView_FromMemory
from cpython.ref cimport PyObject
from cpython.unicode cimport PyUnicode_DecodeUTF8, PyUnicode_Substring
from libc.stdint cimport uint8_t
from libc.stdlib cimport free
from libc.string cimport memchr

from mmtools.kernel.core.block cimport *
from mmtools.kernel.core.characters cimport count_points
from mmtools.kernel.formats.base cimport BadLine, Reader, Writer
from mmtools.kernel.core.memory cimport View, append, append_byte, reserve
from mmtools.kernel.core.stage cimport Stage

cdef enum:
    MAX_STAGES = 8
    BLOCK_BYTES = 32 * 1024  # so that all passes over a block find it in the cache
    LARGEST_KEPT_BYTES = 1024 * 1024  # a worker that grew past this frees its memory

IS_IN_RULE, IS_FROM_USER, IS_JOINED = IN_RULE, FROM_USER, JOINED


cdef inline str as_str(Span text):
    return PyUnicode_DecodeUTF8(<const char*>text.data, text.size, "surrogatepass")


cdef class Worker:
    cdef Block block
    cdef Buffer output, bad_lines
    cdef tuple held_stages
    cdef PyObject* stages[MAX_STAGES]
    cdef size_t stage_count

    def __init__(self, stages):
        cdef Stage stage
        self.block, self.held_stages = Block(), tuple(stages)
        if len(self.held_stages) > MAX_STAGES:
            raise ValueError("too many stages")
        for stage in self.held_stages:
            self.stages[self.stage_count] = <PyObject*>stage
            self.stage_count += 1

    def __dealloc__(self):
        free(self.output.data)
        free(self.bad_lines.data)

    cdef int apply_stages(self) except -1 nogil:
        cdef size_t i
        for i in range(self.stage_count):
            (<Stage>self.stages[i]).apply(self.block)
        return 0

    def convert(self, lines, Reader reader not None, Writer writer not None):
        """Return the output, which holds until the next call, and (start, end, fault) for each bad line."""
        cdef View view = View(lines)
        cdef size_t start = 0, end, i
        if view.size and view.data[view.size - 1] != b"\n":
            raise ValueError("lines must end in LF")
        self.output.size = self.bad_lines.size = 0
        with nogil:
            reserve(&self.output, 0)
            while start < view.size:
                end = min(start + BLOCK_BYTES, view.size) - 1
                end = <const uint8_t*>memchr(view.data + end, b"\n", view.size - end) - view.data + 1
                self.block.clear()
                reader.read(self.block, view.data + start, end - start, &self.bad_lines)
                self.apply_stages()
                writer.write(self.block, &self.output)
                start = end
        cdef const BadLine* bad = <const BadLine*>self.bad_lines.data
        return PyMemoryView_FromMemory(<char*>self.output.data, self.output.size, PyBUF_READ), [
            (bad[i].start - view.data, bad[i].start - view.data + bad[i].size + 1, bad[i].fault)
            for i in range(self.bad_lines.size // sizeof(BadLine))
        ]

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
                labels.append(as_str(label_of(block, <Label>label, word)) if block.has_label[label] else None)
            tokens.append((spelling, start, end, *labels, bits))
        return tokens


cdef class Workers:
    """Lends each call a worker of its own. The GIL keeps the list of idle ones whole."""

    cdef tuple stages
    cdef list idle

    def __init__(self, stages):
        self.stages, self.idle = tuple(stages), []

    cdef Worker borrow(self):
        return self.idle.pop() if self.idle else Worker(self.stages)

    cdef object give_back(self, Worker worker, result):
        if worker.block.text.capacity < LARGEST_KEPT_BYTES:
            self.idle.append(worker)
        return result

    def words(self, text):
        cdef Worker worker = self.borrow()
        return self.give_back(worker, worker.words(text))

    def batch(self, texts):
        cdef Worker worker = self.borrow()
        return self.give_back(worker, worker.batch(texts))

    def tokens(self, text):
        cdef Worker worker = self.borrow()
        return self.give_back(worker, worker.tokens(text))
