"""Writes each line's words into a JSON record: the one it came from, or a new one."""

from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memcpy

from mmtools.kernel.core.block cimport (
    JSON_OBJECT, LABELS, NEWLINE, Block, Frame, Label, Span, Word, label_of, next_word, surface,
)
from mmtools.kernel.core.characters cimport count_points
from mmtools.kernel.core.memory cimport Buffer, append, append_byte, reserve
from mmtools.kernel.formats.base cimport FIELDS, FIRST_LABEL, OFFSETS, TEXT, TOKENS, Writer, size_without_cr
from mmtools.kernel.formats.json_syntax cimport append_quoted

cdef enum:
    SMALL = 1000

# The digits of each small number, and in the last byte how many they are.
cdef uint8_t SMALL_NUMBERS[SMALL][4]


cdef int fill_small_numbers() except -1:
    cdef bytes spelled = b"".join([b"%-3d%c" % (number, len(str(number))) for number in range(SMALL)])
    memcpy(SMALL_NUMBERS, <char*>spelled, sizeof(SMALL_NUMBERS))
    return 0


fill_small_numbers()


cdef inline uint8_t* put_number(uint8_t* out, size_t value) noexcept nogil:
    cdef size_t rest = value, size = 0, i
    if value < SMALL:
        memcpy(out, SMALL_NUMBERS[value], 4)
        return out + SMALL_NUMBERS[value][3]
    while rest:
        rest //= 10
        size += 1
    for i in range(size):
        out[size - 1 - i] = 48 + value % 10
        value //= 10
    return out + size


cdef inline int append_pair(Buffer* output, size_t start, size_t end) except -1 nogil:
    reserve(output, 0)
    cdef uint8_t* out = output.data + output.size
    out[0] = b"["
    out = put_number(out + 1, start)
    out[0] = b","
    out = put_number(out + 1, end)
    out[0], out[1] = b"]", b","
    output.size = out + 2 - output.data
    return 0


cdef inline int close_array(Buffer* output) except -1 nogil:
    output.size -= output.data[output.size - 1] == b","
    return append_byte(output, b"]")


cdef class JsonlWriter(Writer):
    """`names` and `written` are as JsonlReader's, but the names are quoted."""

    cdef list held_names
    cdef Span names[FIELDS]
    cdef uint32_t added_labels

    def __init__(self, names, written):
        self.held_names = list(names)
        self.added_labels = sum([is_written << k for k, is_written in enumerate(written[FIRST_LABEL:])])
        for k in range(FIELDS):
            self.names[k] = Span(<const uint8_t*><char*>self.held_names[k], len(self.held_names[k]))

    cdef int write(self, Block block, Buffer* output) except -1 nogil:
        cdef const Frame* frame = <const Frame*>block.frames.data
        cdef size_t atom = 0
        while atom < block.count:
            if block.framing != JSON_OBJECT:
                self.open_record(block, atom, output)
                atom = self.write_fields(block, atom, 0, output)
                continue
            if frame.start == frame.end:
                append_byte(output, b"\n")
                atom += 1
            else:
                append(output, block.frame_text.data + frame.start, frame.end - frame.start)
                atom = self.write_fields(block, atom, frame.labels, output)
            frame += 1
        return 0

    cdef int open_record(self, Block block, size_t atom, Buffer* output) except -1 nogil:
        cdef Word line = Word(atom, atom)
        while block.keys[line.end] != NEWLINE:
            line.end += 1
        cdef Span text = surface(block, line)
        append_byte(output, b"{")
        append(output, self.names[TEXT].data, self.names[TEXT].size)
        append_byte(output, b":")
        return append_quoted(output, text.data, size_without_cr(text.data, text.size))

    cdef int open_array(self, size_t field, Buffer* output) except -1 nogil:
        if output.data[output.size - 1] != b"{":
            append_byte(output, b",")
        append(output, self.names[field].data, self.names[field].size)
        return append(output, b":[", 2)

    cdef Py_ssize_t write_fields(self, Block block, size_t atom, uint32_t own_labels, Buffer* output) except -1 nogil:
        """Finish the record of the line that starts at this atom, and return the next line's first."""
        cdef Word word = Word(atom, atom)
        cdef Buffer* pairs = &block.scratch.json_offsets
        cdef size_t byte = block.offsets[atom], start, end = 0, label
        cdef Span text
        pairs.size = 0
        self.open_array(TOKENS, output)
        while next_word(block, &word):
            text = surface(block, word)
            append_quoted(output, text.data, text.size)
            append_byte(output, b",")
            start = end + count_points(block.text.data + byte, block.offsets[word.start] - byte)
            end, byte = start + count_points(text.data, text.size), block.offsets[word.end]
            append_pair(pairs, start, end)
        close_array(output)
        self.open_array(OFFSETS, output)
        if pairs.size:
            append(output, pairs.data, pairs.size)
        close_array(output)
        for label in range(<size_t>LABELS):
            if (own_labels | self.added_labels) >> label & 1:
                self.write_labels(block, atom, <Label>label, output)
        append(output, b"}\n", 2)
        return word.end

    cdef int write_labels(self, Block block, size_t atom, Label label, Buffer* output) except -1 nogil:
        cdef Word word = Word(atom, atom)
        cdef Span text
        self.open_array(FIRST_LABEL + <size_t>label, output)
        while next_word(block, &word):
            text = label_of(block, label, word)
            append_quoted(output, text.data, text.size)
            append_byte(output, b",")
        return close_array(output)
