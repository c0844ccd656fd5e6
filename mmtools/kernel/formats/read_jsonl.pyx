"""Reads JSONL: a record's text, or the words that an earlier run left in it."""

from libc.stdint cimport uint8_t
from libc.string cimport memchr, memcmp, memcpy, memset

from mmtools.kernel.core.block cimport CUT, JSON_OBJECT, LABELS, SPANNED, Block, Frame, Label, Span, Word
from mmtools.kernel.core.characters cimport continues, count_points
from mmtools.kernel.core.memory cimport Buffer, append, append_byte, reserve
from mmtools.kernel.formats.base cimport (
    BAD_OFFSETS, FIELDS, FIRST_LABEL, NAME_TAKEN, NOT_AN_OBJECT, NOT_A_STRING, NOT_JSON, NO_FAULT, NO_FIELD,
    NO_TOKENS, OFFSETS, TEXT, TOKENS, TOO_DEEP, Reader,
)
from mmtools.kernel.formats.json_syntax cimport Cursor, append_unescaped, skip_blanks, skip_string, skip_value, take

cdef extern from "string.h" nogil:
    void* memmem(const void*, size_t, const void*, size_t)

cdef enum:
    WIDEST_GAP = 1 << 16  # between words, beyond the length of their line

cdef struct Member:
    const uint8_t* start  # of its name; NULL if the record has none
    const uint8_t* value
    const uint8_t* end
    bint is_ours

cdef struct Record:
    const uint8_t* opening
    const uint8_t* closing
    Member members[FIELDS]


cdef inline Cursor inside(const Member* member) noexcept nogil:
    return Cursor(member.value, member.end, False)


cdef Py_ssize_t count_strings(const Member* member) noexcept nogil:
    """The length of an array of strings; -1 for anything else."""
    cdef Cursor cursor = inside(member)
    cdef Py_ssize_t count = 0
    if member.start == NULL or not take(&cursor, b"["):
        return -1
    while skip_string(&cursor):
        count += 1
        take(&cursor, b",")
    return count if take(&cursor, b"]") else -1


cdef inline bint read_count(Cursor* cursor, size_t* value) noexcept nogil:
    cdef const uint8_t* start = cursor.at
    value[0] = 0
    while b"0" <= cursor.at[0] <= b"9":
        value[0] = value[0] * 10 + cursor.at[0] - 48
        cursor.at += 1
    return 0 < cursor.at - start < 12


cdef inline bint read_pair(Cursor* cursor, Word* pair) noexcept nogil:
    if not (take(cursor, b"[") and read_count(cursor, &pair.start) and take(cursor, b",")):
        return False
    if not (read_count(cursor, &pair.end) and take(cursor, b"]")):
        return False
    take(cursor, b",")
    return True


cdef Py_ssize_t count_pairs(const Member* member) noexcept nogil:
    """The length of an array of pairs of whole numbers; -2 for anything else."""
    cdef Cursor cursor = inside(member)
    cdef Py_ssize_t count = 0
    cdef Word pair
    if member.start == NULL or not take(&cursor, b"["):
        return -2
    while not take(&cursor, b"]"):
        if not read_pair(&cursor, &pair):
            return -2
        count += 1
    return count


cdef int append_frame(Block block, const Record* record, bint keeps_labels) except -1 nogil:
    """Keep the record's bytes up to its closing brace, without the fields of an earlier run."""
    cdef Frame frame = Frame(block.frame_text.size, 0, 0, 0)
    cdef const uint8_t* kept_from = record.opening
    cdef const Member* first
    cdef Cursor rest
    cdef size_t k
    while True:
        first = NULL
        for k in range(FIELDS):
            if record.members[k].is_ours and record.members[k].start >= kept_from:
                if first == NULL or record.members[k].start < first.start:
                    first = &record.members[k]
        append(&block.frame_text, kept_from, (first.start if first else record.closing) - kept_from)
        if first == NULL:
            break
        rest = Cursor(first.end, record.closing, False)
        take(&rest, b",")
        kept_from = rest.at
    while block.frame_text.data[block.frame_text.size - 1] in b", \t\r":
        block.frame_text.size -= 1
    for k in range(FIRST_LABEL, FIELDS):
        frame.labels |= (keeps_labels and record.members[k].is_ours) << k - FIRST_LABEL
    frame.middle = frame.end = block.frame_text.size
    return append(&block.frames, &frame, sizeof(frame))


cdef void replace_surrogates(Buffer* text, size_t start) noexcept nogil:
    """Only JSON can spell a lone one. U+FFFD has as many bytes."""
    cdef uint8_t* found
    while start + 2 < text.size:
        found = <uint8_t*>memchr(text.data + start, 0xED, text.size - 2 - start)
        if found == NULL:
            return
        if found[1] & 0xE0 == 0xA0 and continues(found[2]):
            memcpy(found, b"\xef\xbf\xbd", 3)
        start = found + 1 - text.data


cdef class JsonlReader(Reader):
    """`names` are those of the text, tokens, offsets, features, lemmas and marked forms.

    `written` tells for each whether the output will have it, and so whether a user's own field is
    in the way. A newline in a text is read as the byte `newline`. With `only_words`, tokens need not
    fit the text or their offsets, which then show only where white space was.
    """

    cdef list held_names
    cdef Span names[FIELDS]
    cdef bint written[FIELDS]
    cdef bint has_words, only_words
    cdef uint8_t newline

    def __init__(self, names, written, bint has_words, uint8_t newline, bint only_words=False):
        self.only_words = only_words
        self.held_names, self.has_words, self.newline = list(names), has_words, newline
        for k in range(FIELDS):
            self.names[k] = Span(<const uint8_t*><char*>self.held_names[k], len(self.held_names[k]))
            self.written[k] = written[k]

    cdef int read_line(self, Block block, const uint8_t* line, size_t size) except -1 nogil:
        cdef Cursor cursor = Cursor(line, line + size, False)
        cdef Frame blank = Frame(0, 0, 0, 0)
        cdef size_t start = block.text.size, first_label = block.label_text.size, i
        cdef Record record
        cdef int fault
        block.framing = JSON_OBJECT
        skip_blanks(&cursor)
        if cursor.at == cursor.end:
            append(&block.frames, &blank, sizeof(blank))
            return append_byte(&block.text, b"\n")
        fault = self.parse(block, &cursor, &record) or self.claim_fields(&record)
        if not fault:
            fault = self.read_words(block, &record) if self.has_words else self.read_text(block, &record)
        if fault:
            block.text.size = start
            block.breaks.size = min(block.breaks.size, start)
            for i in range(<size_t>LABELS):
                block.labels[i].size = min(block.labels[i].size, start * 4)
            return fault
        for i in range(start, block.text.size):
            block.text.data[i] = self.newline if block.text.data[i] == b"\n" else block.text.data[i]
        if not self.written[TOKENS]:
            replace_surrogates(&block.text, start)
            replace_surrogates(&block.label_text, first_label)
        append_frame(block, &record, self.has_words)
        return append_byte(&block.text, b"\n")

    cdef int parse(self, Block block, Cursor* cursor, Record* record) except -1 nogil:
        cdef Buffer* name = &block.scratch.json_name
        cdef Member member
        cdef size_t k
        memset(record, 0, sizeof(Record))
        record.opening = cursor.at
        if not take(cursor, b"{"):
            return NOT_AN_OBJECT if skip_value(cursor, 0) else TOO_DEEP if cursor.too_deep else NOT_JSON
        while cursor.at[0] != b"}":
            member.start = cursor.at
            if not (skip_string(cursor) and take(cursor, b":")):
                return NOT_JSON
            member.value = cursor.at
            if not skip_value(cursor, 1):
                return TOO_DEEP if cursor.too_deep else NOT_JSON
            member.end, member.is_ours, name.size = cursor.at, False, 0
            append_unescaped(name, member.start)
            for k in range(FIELDS):
                if name.size == self.names[k].size and memcmp(name.data, self.names[k].data, name.size) == 0:
                    record.members[k] = member
            if take(cursor, b",") == (cursor.at[0] == b"}"):
                return NOT_JSON
        record.closing = cursor.at
        take(cursor, b"}")
        return NO_FAULT if cursor.at == cursor.end else NOT_JSON

    cdef int claim_fields(self, Record* record) noexcept nogil:
        """Fields are an earlier run's if they have our shapes, and the labels follow the tokens."""
        cdef Member* members = record.members
        cdef Py_ssize_t words = count_strings(&members[TOKENS])
        cdef size_t k
        if self.has_words and words < 0:
            return NO_TOKENS
        members[OFFSETS].is_ours = count_pairs(&members[OFFSETS]) == words
        members[TOKENS].is_ours = self.has_words or members[OFFSETS].is_ours
        for k in range(FIRST_LABEL, FIELDS):
            if members[TOKENS].is_ours and (self.only_words or members[k].start > members[TOKENS].start):
                members[k].is_ours = count_strings(&members[k]) == words
        for k in range(TOKENS, FIELDS):
            if self.written[k] and members[k].start != NULL and not members[k].is_ours:
                return NAME_TAKEN
        return NO_FAULT

    cdef int read_text(self, Block block, const Record* record) except -1 nogil:
        if record.members[TEXT].start == NULL:
            return NO_FIELD
        if record.members[TEXT].value[0] != b'"':
            return NOT_A_STRING
        append_unescaped(&block.text, record.members[TEXT].value)
        return NO_FAULT

    cdef int read_words(self, Block block, const Record* record) except -1 nogil:
        """Lay the tokens out at their offsets, or where the text has them, with spaces in the gaps."""
        cdef const Member* members = &record.members[0]
        cdef Cursor arrays[FIELDS]
        cdef Buffer* token = &block.scratch.json_token
        cdef Buffer* source = &block.scratch.json_text
        cdef size_t k, points = 0, gap, searched = 0, spare = WIDEST_GAP + (record.closing - record.opening)
        cdef const uint8_t* found
        cdef Word pair = Word(0, 0)
        for k in range(TOKENS, FIELDS):
            if members[k].is_ours:
                arrays[k] = inside(&members[k])
                take(&arrays[k], b"[")
        source.size = 0
        if not (members[OFFSETS].is_ours or self.only_words) and members[TEXT].start and members[TEXT].value[0] == b'"':
            append_unescaped(source, members[TEXT].value)
        while arrays[TOKENS].at[0] == b'"':
            next_string(&arrays[TOKENS], token)
            gap = 0
            if members[OFFSETS].is_ours:
                read_pair(&arrays[OFFSETS], &pair)
                gap, points = pair.start - points, pair.end
                if self.only_words:
                    gap = <Py_ssize_t>gap > 0
                elif gap > spare or pair.end - pair.start != count_points(token.data, token.size):
                    return BAD_OFFSETS
                spare -= gap
            elif source.size:
                found = <uint8_t*>memmem(source.data + searched, source.size - searched, token.data, token.size)
                if found == NULL:
                    return BAD_OFFSETS
                gap = count_points(source.data + searched, found - source.data - searched)
                searched = found - source.data + token.size
            append_word(block, gap, token)
            for k in range(FIRST_LABEL, FIELDS):
                if members[k].is_ours:
                    next_string(&arrays[k], &block.scratch.json_label)
                    append_label(block, <Label>(k - FIRST_LABEL), token.size, &block.scratch.json_label)
        for k in range(FIRST_LABEL, FIELDS):
            if members[k].is_ours:
                block.enable_label(<Label>(k - FIRST_LABEL))
        return NO_FAULT


cdef inline int next_string(Cursor* array, Buffer* text) except -1 nogil:
    text.size = 0
    array.at = append_unescaped(text, array.at)
    take(array, b",")
    return 0


cdef inline int append_word(Block block, size_t gap, const Buffer* word) except -1 nogil:
    reserve(&block.text, gap)
    memset(block.text.data + block.text.size, b" ", gap)
    block.text.size += gap
    append(&block.text, word.data, word.size)
    block.extend_breaks()
    if word.size:
        memset(block.breaks.data + block.text.size - word.size, SPANNED, word.size)
        block.breaks.data[block.text.size - word.size] = CUT
    return 0


cdef inline int append_label(Block block, Label label, size_t word_size, const Buffer* text) except -1 nogil:
    block.enable_label(label)
    return block.set_label(label, block.text.size - word_size, text.data, text.size) if word_size else 0
