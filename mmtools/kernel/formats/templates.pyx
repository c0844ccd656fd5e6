"""Writes nodes by MeCab's templates, which formats/templates.py has turned into steps."""

from libc.stdint cimport uint32_t, uint8_t
from libc.stdio cimport snprintf
from libc.string cimport memcpy

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport (
    SLACK, Buffer, OwnedBuffer, Span, __builtin_prefetch, append, append_byte, append_padded, append_span, contents,
    reserve, span_of, zeroed_table,
)
from mmtools.kernel.core.rows cimport FEATURE_ROOM
from mmtools.kernel.core.short_words cimport LONGEST_KEY, Key, key_for
from mmtools.kernel.formats.base cimport Writer
from mmtools.kernel.formats.nodes cimport (
    SENTENCE_START, Node, add_costs, char_type, ids_of, list_line, node_count, nodes_of, word_cost,
)
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, features_of, prefetch_features
from mmtools.kernel.tagging.tagset cimport MOST_FIELDS, Fields, field_at, in_other_kana, split_fields
from mmtools.kernel.terms.term cimport TermCursor, first_cursor, has_more_lines

cdef enum Macro:
    TEXT, SURFACE, WITH_WHITE, WHITE_SPACE, SENTENCE
    ALL_FEATURES, SOME_FIELDS, LEMMA_FIELD, READING_FIELD
    SENTENCE_SIZE, START, END, SIZE, SIZE_WITH_WHITE, STAT, CHAR_TYPE, POS_ID, LEFT_ID, RIGHT_ID
    WORD_COST, PATH_COST, ADDED_COST, CONNECTION_COST

MACROS = (
    "", "m", "M", "pS", "S", "H", "F", "{lemma}", "{reading}",
    "L", "ps", "pe", "pl", "pL", "s", "t", "h", "phl", "phr", "pw", "pc", "pn", "pC",
)
FIELD_LIMIT = MOST_FIELDS

cdef struct Step:
    Macro macro
    Span text  # of TEXT; else a byte, which is the separator or asks for katakana, and then the numbers of fields


cdef enum:
    CACHED_WORDS = 1 << 15
    LONGEST_CACHED = 232
    BYTES_BEFORE_CACHE = 1 << 17  # of text; less would not pay for clearing it

cdef struct Cached:  # what was written for a word with this spelling and entry
    Key key
    uint32_t entry
    uint32_t size
    uint8_t text[LONGEST_CACHED]


cdef inline Cached* cached_for(Block block, const Node* node) noexcept nogil:
    cdef uint32_t hash = (node.entry + (node.end - node.start << 24) + (block.text.data[node.end - (node.end > 0)] << 16)) * 0x9E3779B1U
    return <Cached*>block.written_words.data + hash // ((1ULL << 32) // CACHED_WORDS)


cdef int append_unquoted(Buffer* output, Span field) except -1 nogil:
    cdef size_t place = 1
    if not field.size or field.data[0] != b'"':
        return append_span(output, field)
    while place < field.size and (field.data[place] != b'"' or place + 1 < field.size and field.data[place + 1] == b'"'):
        append_byte(output, field.data[place])
        place += 1 + (field.data[place] == b'"')
    return 0


cdef inline int append_fields(Buffer* output, const Fields* fields, Span numbers) except -1 nogil:
    """As MeCab does, it leaves out one that starts with `*`, and then also the separator after it."""
    cdef size_t k, before, start
    cdef bint follows_field = False
    cdef Span field
    for k in range(1, numbers.size):
        if numbers.data[k] >= fields.count:
            follows_field = False
            continue
        field = Span(fields.data + fields.starts[numbers.data[k]], fields.starts[numbers.data[k] + 1] - fields.starts[numbers.data[k]] - 1)
        while field.size and field.data[0] in b" \t":
            field = Span(field.data + 1, field.size - 1)
        before = output.size
        append_byte(output, numbers.data[0])
        output.size = start = before + follows_field
        append_unquoted(output, field)
        follows_field = output.size == start or output.data[start] != b"*"
        if not follows_field:
            output.size = before
    return 0


cdef class TemplateWriter(Writer):
    """`programs` are for a known word, an unknown one, and a sentence's start and end. Each step is a macro and its text.

    Without a dictionary, they may show only the text.
    """

    def __init__(self, programs, Dictionary dictionary, bytes edge_features not None):
        cdef Step step
        self.dictionary, self.steps, self.held_texts = dictionary, OwnedBuffer(), [edge_features]
        self.edge_features = span_of(edge_features)
        for stat in range(4):
            for name, text in programs[stat]:
                self.held_texts.append(text + bytes(SLACK))
                step = Step(<Macro><int>MACROS.index(name), Span(self.held_texts[len(self.held_texts) - 1], len(text)))
                append(&self.steps.buffer, &step, sizeof(step))
                self.needs_costs |= step.macro >= PATH_COST
                self.needs_features |= ALL_FEATURES <= step.macro <= READING_FIELD
                self.needs_place |= stat < SENTENCE_START and (
                    step.macro in (WITH_WHITE, WHITE_SPACE, SENTENCE, SENTENCE_SIZE, START, END, SIZE_WITH_WHITE) or step.macro >= PATH_COST
                )
                if SOME_FIELDS <= step.macro <= READING_FIELD:
                    self.field_count = max(self.field_count, min(1 + max(text[1:]), MOST_FIELDS))
                if dictionary is None and step.macro >= CHAR_TYPE:
                    raise ValueError(f"%{name} needs a dictionary")
            self.first_steps[stat + 1] = self.steps.buffer.size // sizeof(Step)

    cdef int write(self, Block block, Buffer* output) except -1 nogil:
        cdef TermCursor cursor = first_cursor()
        while has_more_lines(block, &cursor):
            list_line(block, self.dictionary, &cursor)
            self.write_nodes(block, output)
        return 0

    cdef int write_nodes(self, Block block, Buffer* output) except -1 nogil:
        cdef Node* nodes = nodes_of(block)
        cdef size_t k, count = node_count(block)
        nodes[0].features = nodes[count - 1].features = self.edge_features
        if self.needs_costs:
            add_costs(self.dictionary, nodes, count)
        if self.needs_features and not self.needs_place and block.bytes_done > BYTES_BEFORE_CACHE:
            return self.write_from_cache(block, output)
        for k in range(count if self.needs_features else 0):
            if nodes[k].features.data == NULL:
                prefetch_features(self.dictionary, nodes[k].entry - 1)
        for k in range(count):
            self.write_node(block, nodes + k, output)
        return 0

    cdef int write_from_cache(self, Block block, Buffer* output) except -1 nogil:
        cdef Node* nodes = nodes_of(block)
        cdef size_t k, start, count = node_count(block)
        cdef Cached* cached
        cdef Key key
        if not block.written_words.size:
            zeroed_table(&block.written_words, CACHED_WORDS * sizeof(Cached))
        for k in range(count):
            __builtin_prefetch(cached_for(block, nodes + k))
            __builtin_prefetch(cached_for(block, nodes + k).text + 64)
        for k in range(count):
            if nodes[k].features.data != NULL:
                self.write_node(block, nodes + k, output)
                continue
            cached, key = cached_for(block, nodes + k), key_for(Span(block.text.data + nodes[k].start, nodes[k].end - nodes[k].start))
            if (cached.entry == nodes[k].entry) & (cached.key.low == key.low) & (cached.key.high == key.high):
                append(output, cached.text, cached.size)
                continue
            start = output.size
            self.write_node(block, nodes + k, output)
            if 0 < output.size - start <= LONGEST_CACHED and nodes[k].end - nodes[k].start <= LONGEST_KEY:
                cached.key, cached.entry, cached.size = key, nodes[k].entry, output.size - start
                memcpy(cached.text, output.data + start, cached.size)
        return 0

    cdef int write_node(self, Block block, const Node* node, Buffer* output) except -1 nogil:
        cdef const uint8_t* text = block.text.data
        cdef Span field, surface = Span(text + node.start, node.end - node.start)
        cdef uint8_t room[FEATURE_ROOM]
        cdef Span features = node.features
        cdef Fields fields
        cdef Step step
        cdef size_t k
        if self.needs_features and features.data == NULL:
            features = features_of(self.dictionary, node.entry - 1, room)
        fields.data, fields.count = NULL, 0
        if self.field_count:
            split_fields(features, self.field_count, &fields)
        for k in range(self.first_steps[<int>node.stat], self.first_steps[<int>node.stat + 1]):
            step = (<const Step*>self.steps.buffer.data)[k]
            if step.macro == TEXT:
                append_padded(output, step.text)
            elif step.macro == SURFACE:
                append_padded(output, surface)
            elif step.macro == ALL_FEATURES:
                append_span(output, features)
            elif step.macro == SOME_FIELDS:
                append_fields(output, &fields, step.text)
            elif step.macro in (WITH_WHITE, WHITE_SPACE):
                append(output, text + node.white_start, (node.end if step.macro == WITH_WHITE else node.start) - node.white_start)
            elif step.macro in (LEMMA_FIELD, READING_FIELD):
                field = field_at(&fields, step.text.data[1])
                if field.size and step.text.data[0]:
                    field = contents(in_other_kana(field, True, &block.scratch.template_reading))
                append_span(output, field if field.size else surface)
            elif step.macro == SENTENCE:
                append(output, text + nodes_of(block).start, self.number(block, node, SENTENCE_SIZE))
            else:
                reserve(output, 0)
                output.size += snprintf(<char*>output.data + output.size, SLACK, "%lld", self.number(block, node, step.macro))
        return 0

    cdef long long number(self, Block block, const Node* node, int macro) noexcept nogil:
        cdef size_t first_byte = nodes_of(block).start
        cdef long long added = 0 if node.stat == SENTENCE_START else node.cost - (node - 1).cost
        if macro == SENTENCE_SIZE:
            return nodes_of(block)[node_count(block) - 1].start - first_byte
        if macro in (START, END):
            return (node.start if macro == START else node.end) - first_byte
        if macro in (SIZE, SIZE_WITH_WHITE):
            return node.end - (node.start if macro == SIZE else node.white_start)
        if macro == STAT:
            return node.stat
        if macro == CHAR_TYPE:
            return char_type(self.dictionary, block.text.data, node)
        if macro == POS_ID:
            return ids_of(self.dictionary, node).pos_id
        if macro in (LEFT_ID, RIGHT_ID):
            return ids_of(self.dictionary, node).left_id if macro == LEFT_ID else ids_of(self.dictionary, node).right_id
        if macro == WORD_COST:
            return word_cost(self.dictionary, node)
        if macro == PATH_COST:
            return node.cost
        return added if macro == ADDED_COST else added - word_cost(self.dictionary, node)
