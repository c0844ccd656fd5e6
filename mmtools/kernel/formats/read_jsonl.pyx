"""Reads JSONL: a record's text, or the words that an earlier run left in it."""

from libc.stdint cimport uint8_t
from libc.string cimport memchr, memcmp, memcpy, memset

from mmtools.kernel.core.block cimport (
    CUT, JSON_OBJECT, READING, SPANNED, TERM, UPOS, Block, Frame, Label, Word,
)
from mmtools.kernel.core.characters cimport continues, count_padded_points, count_points
from mmtools.kernel.core.memory cimport Buffer, Span, append, append_byte, are_equal, contents, reserve, resized
from mmtools.kernel.formats.base cimport (
    BAD_OFFSETS, FIELDS, FIRST_LABEL, NAME_TAKEN, NOT_AN_OBJECT, NOT_A_STRING, NOT_JSON, NO_FAULT, NO_FIELD,
    NO_TOKENS, OFFSETS, OVERLAP, TEXT, TOKENS, TOO_DEEP, Reader,
)
from mmtools.kernel.formats.json_arrays cimport Spelling, read_pairs, read_strings
from mmtools.kernel.formats.json_syntax cimport (
    Cursor, append_unescaped, plain_text_end, skip_blanks, skip_string, skip_value, take,
)

cdef extern from "string.h" nogil:
    void* memmem(const void*, size_t, const void*, size_t)

cdef enum:
    WIDEST_GAP = 1 << 16  # between words, beyond the length of their line
    SHORT_WORD = 32

cdef struct Member:
    const uint8_t* start  # of its name; NULL if the record has none
    const uint8_t* value
    const uint8_t* end
    bint is_ours
    Py_ssize_t length  # if it is an array of the shape that we write under its name; else -1

cdef struct Labels:  # the arrays of them that a record has
    size_t count
    Label kinds[FIELDS]
    Cursor arrays[FIELDS]

cdef struct Record:
    const uint8_t* opening
    const uint8_t* closing
    Member members[FIELDS]


cdef inline Cursor inside(const Member* member) noexcept nogil:
    return Cursor(member.value, member.end, False)


cdef int find_nested(Cursor cursor, Span path, Buffer* name, Member* found) except -1 nogil:
    """In a value that is valid JSON, follow names with dots between them. A name may hold a dot itself."""
    cdef Member member
    if not take(&cursor, b"{"):
        return 0
    while cursor.at[0] != b"}":
        member.start, member.is_ours, member.length, name.size = cursor.at, False, -1, 0
        cursor.at = append_unescaped(name, cursor.at)
        take(&cursor, b":")
        member.value = cursor.at
        skip_value(&cursor, 0)
        member.end = cursor.at
        if name.size <= path.size and memcmp(name.data, path.data, name.size) == 0:
            if name.size == path.size:
                found[0] = member
            elif path.data[name.size] == b"." and found.start == NULL:
                find_nested(inside(&member), Span(path.data + name.size + 1, path.size - name.size - 1), name, found)
        take(&cursor, b",")
    return 0


cdef int append_frame(Block block, const Record* record, bint keeps_labels) except -1 nogil:
    """Keep the record's bytes up to its closing brace, without the fields of an earlier run."""
    cdef Frame frame = Frame(block.frame_text.size, 0, 0, 0, False)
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


cdef void replace_newlines(uint8_t* text, size_t size, uint8_t replacement) noexcept nogil:
    cdef size_t i
    for i in range(size):
        text[i] = replacement if text[i] == b"\n" else text[i]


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
    """`names` are those of the text, tokens, offsets, and of each Label.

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
        cdef Frame blank = Frame(0, 0, 0, 0, False)
        cdef size_t start = block.text.size, first_label = block.label_text.size, earlier_labels = block.label_list.size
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
            block.label_list.size = earlier_labels
            return fault
        replace_newlines(block.text.data + start, block.text.size - start, self.newline)
        if not self.written[TOKENS]:
            replace_surrogates(&block.text, start)
            replace_surrogates(&block.label_text, first_label)
        append_frame(block, &record, self.has_words)
        return append_byte(&block.text, b"\n")

    cdef int parse(self, Block block, Cursor* cursor, Record* record) except -1 nogil:
        cdef Buffer* name = &block.scratch.json_name
        cdef Member member
        cdef size_t k, field
        for k in range(FIELDS):
            record.members[k] = Member(NULL, NULL, NULL, False, -1)
        record.opening = cursor.at
        if not take(cursor, b"{"):
            return NOT_AN_OBJECT if skip_value(cursor, 0) else TOO_DEEP if cursor.too_deep else NOT_JSON
        while cursor.at[0] != b"}":
            member.start = cursor.at
            if not (skip_string(cursor) and take(cursor, b":")):
                return NOT_JSON
            member.value = cursor.at
            member.is_ours, member.length, name.size = False, -1, 0
            append_unescaped(name, member.start)
            field = self.field_named(contents(name))
            if field == OFFSETS:
                member.length = read_pairs(cursor, &block.scratch.json_pairs)
            elif TEXT < field < FIELDS:
                member.length = read_strings(cursor, &block.scratch.json_spans if field == TOKENS else NULL)
            if member.length < 0 and not skip_value(cursor, 1):
                return TOO_DEEP if cursor.too_deep else NOT_JSON
            member.end = cursor.at
            for k in range(field, FIELDS):
                if k == field or are_equal(self.names[k], self.names[field]):
                    record.members[k] = member
            if take(cursor, b",") == (cursor.at[0] == b"}"):
                return NOT_JSON
        record.closing = cursor.at
        if record.members[TEXT].start == NULL:
            find_nested(Cursor(record.opening, cursor.end, False), self.names[TEXT], name, &record.members[TEXT])
        take(cursor, b"}")
        return NO_FAULT if cursor.at == cursor.end else NOT_JSON

    cdef inline size_t field_named(self, Span name) noexcept nogil:
        """FIELDS for a name that is none of ours."""
        cdef size_t field = 0
        while field < FIELDS and not are_equal(name, self.names[field]):
            field += 1
        return field

    cdef int claim_fields(self, Record* record) noexcept nogil:
        """Fields are an earlier run's if they have our shapes, and the labels follow the tokens."""
        cdef Member* members = record.members
        cdef Py_ssize_t words = members[TOKENS].length
        cdef size_t k
        cdef bint has_all_tags
        if self.has_words and words < 0:
            return NO_TOKENS
        members[OFFSETS].is_ours = words >= 0 and members[OFFSETS].length == words
        members[TOKENS].is_ours = self.has_words or members[OFFSETS].is_ours
        for k in range(FIRST_LABEL, FIELDS):
            if members[TOKENS].is_ours and (self.only_words or members[k].start > members[TOKENS].start):
                members[k].is_ours = members[k].length == words
        # Records had these names before we did, so they must also look just as we write them, unless asked for.
        has_all_tags = members[FIRST_LABEL + <int>UPOS].is_ours and members[FIRST_LABEL + <int>READING].is_ours
        for k in range(FIRST_LABEL + <int>UPOS, FIELDS):
            if members[k].is_ours and not self.written[k]:
                members[k].is_ours = (
                    members[OFFSETS].is_ours and (members[k].start - 1)[0] == b"," and (members[k].value - 1)[0] == b":"
                    and (has_all_tags or k == FIRST_LABEL + <int>TERM)
                )
        for k in range(TOKENS, FIELDS):
            if self.written[k] and members[k].start != NULL and not members[k].is_ours:
                return NAME_TAKEN
        return NO_FAULT

    cdef int read_text(self, Block block, const Record* record) except -1 nogil:
        if record.members[TEXT].start == NULL:
            return NO_FIELD
        if record.members[TEXT].value[0] != b'"':
            return NOT_A_STRING
        cdef const uint8_t* start = record.members[TEXT].value + 1
        cdef const uint8_t* end = plain_text_end(start, record.closing)
        if end[0] == b'"':
            append(&block.text, start, end - start)
        else:
            append_unescaped(&block.text, start - 1)
        return NO_FAULT

    cdef int read_words(self, Block block, const Record* record) except -1 nogil:
        """Lay the tokens out at their offsets, or where the text has them, with spaces in the gaps."""
        cdef const Member* members = &record.members[0]
        cdef const Spelling* tokens = <const Spelling*>block.scratch.json_spans.data
        cdef const Word* pairs = <const Word*>block.scratch.json_pairs.data
        cdef Buffer* source = &block.scratch.json_text
        cdef size_t i, points = 0, gap, searched = 0, spare = WIDEST_GAP + (record.closing - record.opening)
        cdef const uint8_t* found
        cdef Span token
        cdef Labels labels = labels_of(record)
        source.size = 0
        if not (members[OFFSETS].is_ours or self.only_words) and members[TEXT].start and members[TEXT].value[0] == b'"':
            append_unescaped(source, members[TEXT].value)
        block.extend_breaks()
        for i in range(<size_t>members[TOKENS].length):
            token, gap = tokens[i].text, 0
            if tokens[i].has_escape:
                resized(&block.scratch.json_token, 0)
                append_unescaped(&block.scratch.json_token, token.data - 1)
                token = contents(&block.scratch.json_token)
            if members[OFFSETS].is_ours:
                gap, points = pairs[i].start - points, pairs[i].end
                if self.only_words:
                    gap = <Py_ssize_t>gap > 0
                elif <Py_ssize_t>gap < 0:  # a block can hold such words one after another, but not their places
                    if self.written[OFFSETS]:
                        return OVERLAP
                    gap = 1
                elif gap > spare:
                    return BAD_OFFSETS
                spare -= min(gap, spare)
            elif source.size:
                found = <uint8_t*>memmem(source.data + searched, source.size - searched, token.data, token.size)
                if found == NULL:
                    return BAD_OFFSETS
                gap = count_points(source.data + searched, found - source.data - searched)
                searched = found - source.data + token.size
            append_word(block, gap, token, tokens[i].has_escape or token.data + SHORT_WORD <= record.closing)
            if members[OFFSETS].is_ours and not self.only_words:
                if pairs[i].end - pairs[i].start != count_padded_points(block.text.data + block.text.size - token.size, token.size):
                    return BAD_OFFSETS
            if labels.count:
                append_labels(block, &labels, token.size)
        for i in range(labels.count):
            block.has_label[<int>labels.kinds[i]] = True
        return NO_FAULT


cdef inline Labels labels_of(const Record* record) noexcept nogil:
    cdef Labels labels
    cdef size_t field
    labels.count = 0
    for field in range(FIRST_LABEL, FIELDS):
        if record.members[field].is_ours:
            labels.kinds[labels.count] = <Label>(field - FIRST_LABEL)
            labels.arrays[labels.count] = inside(&record.members[field])
            take(&labels.arrays[labels.count], b"[")
            labels.count += 1
    return labels


cdef inline int append_word(Block block, size_t gap, Span word, bint may_read_past_it) except -1 nogil:
    """Copies of one fixed size need no call and no branch."""
    reserve(&block.text, gap + word.size)
    reserve(&block.breaks, gap + word.size)
    cdef uint8_t* text = block.text.data + block.text.size + gap
    cdef uint8_t* breaks = block.breaks.data + block.text.size + gap
    if gap:
        memset(text - gap, b" ", gap)
        memset(breaks - gap, 0, gap)
    if may_read_past_it and word.size <= SHORT_WORD:
        memcpy(text, word.data, SHORT_WORD)
        memset(breaks, SPANNED, SHORT_WORD)
    else:
        memcpy(text, word.data, word.size)
        memset(breaks, SPANNED, word.size)
    breaks[0] = CUT
    block.text.size = block.breaks.size = block.text.size + gap + word.size
    return 0


cdef int append_labels(Block block, Labels* labels, size_t word_size) except -1 nogil:
    """Give the last word the next string of each array."""
    cdef Buffer* text = &block.scratch.json_label
    cdef size_t k
    for k in range(labels.count):
        text.size = 0
        labels.arrays[k].at = append_unescaped(text, labels.arrays[k].at)
        take(&labels.arrays[k], b",")
        if word_size:
            block.set_label(labels.kinds[k], block.text.size - word_size, text.data, text.size)
    return 0
