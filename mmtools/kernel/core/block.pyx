"""The working memory that every pass reads and writes."""

cimport cython
from libc.stdint cimport uint32_t, uint8_t
from libc.stdlib cimport free
from libc.string cimport memset

from mmtools.kernel.core.memory cimport SLACK, Buffer, append, pad_with_zeros, reserve, resized


@cython.final
cdef class Block:
    """Whole lines of text, each ending in LF, and what is known about them so far.

    An atom is what no cut may divide: a grapheme cluster, or a run of Latin letters, of digits
    or of white space. For each of the `count` atoms there is

        offsets  its first byte in `text`
        keys     its folded character, or CODE_POINTS + its index in `compounds`
        codes    its number in the alphabet of the trie in use
        cuts     CUT and the other bits
        marks    a byte for the pass at work, which may overwrite `codes` too

    `breaks` and `label_list` go by bytes, so they hold when the atoms are made again.
    """

    def __dealloc__(self):
        cdef size_t i
        free(self.text.data)
        free(self.atom_memory.data)
        free(self.compounds.data)
        free(self.starts.data)
        free(self.breaks.data)
        free(self.label_list.data)
        free(self.label_text.data)
        free(self.tagged_words.data)
        free(self.terms.data)
        free(self.term_text.data)
        free(self.nodes.data)
        free(self.written_words.data)
        free(self.frames.data)
        free(self.frame_text.data)
        for i in range(<size_t>LABELS):
            free(self.labels[i].data)
        for i in range(sizeof(Scratch) // sizeof(Buffer)):
            free((<Buffer*>&self.scratch)[i].data)
        for i in range(sizeof(OwnWords) // sizeof(Buffer)):
            free((<Buffer*>&self.own)[i].data)

    cdef void clear(self) noexcept nogil:
        cdef size_t i
        self.bytes_done += self.text.size
        self.count = self.text.size = self.breaks.size = self.label_list.size = self.label_text.size = 0
        self.frames.size = self.frame_text.size = self.terms.size = self.term_text.size = 0
        self.has_starts = self.has_breaks = self.has_terms = self.is_tagged = self.starts_inside_line = False
        self.has_usual_text, self.indexed_labels = False, 0
        self.framing = BARE
        for i in range(<size_t>LABELS):
            self.labels[i].size = 0
            self.has_label[i] = False

    cdef int reserve_atoms(self) except -1 nogil:
        """Make room for an atom a byte. Pages that stay untouched cost nothing."""
        cdef size_t room = self.text.size + SLACK, label
        if self.text.size >> 31:
            with gil:
                raise MemoryError("a text of 2 GiB or more in one piece")
        self.offsets = <uint32_t*>resized(&self.atom_memory, room * (3 * sizeof(uint32_t) + 2 * sizeof(uint8_t)))
        self.keys = self.offsets + room
        self.codes = self.keys + room
        self.cuts = <uint8_t*>(self.codes + room)
        self.marks = self.cuts + room
        self.compounds.size = self.indexed_labels = 0
        for label in range(<size_t>LABELS):
            self.labels[label].size = 0
        reserve(&self.compounds, (self.text.size // 2 + 1) * sizeof(Compound))
        reserve(&self.text, 0)
        memset(self.text.data + self.text.size, 0, SLACK)
        return 0

    cdef int extend_breaks(self) except -1 nogil:
        """Make `breaks` cover the text, with no break in the new part."""
        self.has_breaks = True
        return pad_with_zeros(&self.breaks, self.text.size)

    cdef int set_label(self, Label label, size_t byte, const void* data, size_t size) except -1 nogil:
        """Label the word that starts at `byte` with a copy; with NULL, take its label away."""
        add_label(self, label, byte, NULL, size if data != NULL else NO_LABEL, 0)
        return append(&self.label_text, data, size) if data != NULL else 0

    cdef int index_labels(self) except -1 nogil:
        """Make those that have been set ready to be read. They come in runs, so the next atom is seldom far."""
        cdef const LabelText* texts = <const LabelText*>self.label_list.data
        cdef size_t number, atom = 0, count = self.label_list.size // sizeof(LabelText)
        cdef Buffer* numbers
        for number in range(self.indexed_labels, count):
            while atom < self.count and self.offsets[atom] < texts[number].byte:
                atom += 1
            while self.offsets[atom] > texts[number].byte:
                atom -= 1
            numbers = &self.labels[<int>texts[number].label]
            if not numbers.size:
                pad_with_zeros(numbers, 4 * self.count + 4)
            if self.offsets[atom] == texts[number].byte:
                (<uint32_t*>numbers.data)[atom] = (number + 1) * (texts[number].size != NO_LABEL)
        self.indexed_labels = count
        return 0
