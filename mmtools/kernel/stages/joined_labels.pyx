"""Gives a word that merging made the labels that suit it."""

from libc.string cimport memcmp

from mmtools.kernel.core.block cimport (
    FEATURES, JOINED, LABELS, READING, TERM, UPOS, Block, Label, Word, atom_kind, label_of, next_word, surface,
)
from mmtools.kernel.core.characters cimport PUNCTUATION
from mmtools.kernel.core.memory cimport Buffer, Span, append, append_byte, append_span

cdef enum:
    PART_OF_SPEECH_FIELDS = 4  # in IPADIC, JUMAN and UniDic alike, no lemma or reading comes sooner


cdef Word head_piece(Block block, Word word) noexcept nogil:
    """The last piece that is no punctuation, since a Japanese compound ends with its head."""
    cdef Word piece = Word(word.end, word.end)
    while True:
        piece.start -= 1
        if piece.start == word.start:
            return piece
        if block.cuts[piece.start] & JOINED:
            if atom_kind(block, piece.start) != PUNCTUATION:
                return piece
            piece.end = piece.start


cdef int set_joined_features(Block block, Word word) except -1 nogil:
    """The head's part of speech. Its lemma becomes the whole word, and other fields `*`."""
    cdef Word head = head_piece(block, word)
    cdef Span features = label_of(block, FEATURES, head), piece = surface(block, head), whole = surface(block, word)
    cdef Buffer* joined = &block.scratch.joined_label
    cdef size_t start = 0, end, field = 0
    joined.size = 0
    for end in range(features.size + 1):
        if end < features.size and features.data[end] != b",":
            continue
        if field < PART_OF_SPEECH_FIELDS:
            append(joined, features.data + start, end - start)
        elif end - start == piece.size and memcmp(features.data + start, piece.data, piece.size) == 0:
            append_field(joined, whole)
        else:
            append_byte(joined, b"*")
        append_byte(joined, b",")
        start, field = end + 1, field + 1
    return block.set_label(FEATURES, block.offsets[word.start], joined.data, joined.size - 1)


cdef int append_field(Buffer* features, Span field) except -1 nogil:
    cdef size_t i
    for i in range(field.size):
        if field.data[i] == b",":  # it would pass for two fields
            return append_byte(features, b"*")
    return append(features, field.data, field.size)


cdef int join_label(Block block, Label label, Word word) except -1 nogil:
    """A universal tag is the head's, and readings and terms are those of the pieces, joined."""
    cdef Buffer* joined = &block.scratch.joined_label
    cdef size_t start = word.start, end
    joined.size = 0
    if label == UPOS:
        append_span(joined, label_of(block, label, head_piece(block, word)))
    for end in range(word.start + 1, word.end + 1 if label != UPOS else 0):
        if end == word.end or block.cuts[end] & JOINED:
            append_span(joined, label_of(block, label, Word(start, end)))
            start = end
    return block.set_label(label, block.offsets[word.start], joined.data, joined.size)


cdef int relabel_joined_words(Block block) except -1 nogil:
    cdef Word word = Word(0, 0)
    cdef size_t atom
    cdef int label
    if not block.label_list.size:
        return 0
    while word.end < block.count:
        if not next_word(block, &word):
            continue
        for atom in range(word.start + 1, word.end):
            if block.cuts[atom] & JOINED:
                for label in range(<int>LABELS):
                    if label in (UPOS, READING, TERM) and block.has_label[label]:
                        join_label(block, <Label>label, word)
                    elif label != FEATURES and block.has_label[label]:
                        block.set_label(<Label>label, block.offsets[word.start], NULL, 0)
                if block.has_label[<int>FEATURES]:
                    set_joined_features(block, word)
                break
    return 0
