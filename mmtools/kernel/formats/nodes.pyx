"""Lists a sentence's nodes, from the lattice itself or from the words that any stages have left."""

from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.block cimport FEATURES, GUESSED, Block, is_white, label_of, lattice_entry
from mmtools.kernel.core.characters cimport read_point
from mmtools.kernel.core.memory cimport Buffer, Span, reserve, span_of
from mmtools.kernel.core.rows cimport NOT_TAGGED, TaggedWord, row_label, tagged_words, token_of_row
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, MecabIds, check_files, is_unknown
from mmtools.kernel.methods.lattice.search cimport Chosen, Lattice
from mmtools.kernel.methods.lattice.tokens cimport MecabToken
from mmtools.kernel.tagging.traits cimport IS_COMPOSED
from mmtools.kernel.terms.term cimport TermCursor, first_cursor, has_more_lines, next_term


cdef inline Node* new_node(Block block, size_t white_start, size_t start, size_t end, Stat stat) except NULL nogil:
    reserve(&block.nodes, 0)
    cdef Node* node = nodes_of(block) + node_count(block)
    node[0] = Node(white_start, start, end, 0, Span(NULL, 0), 0, stat)
    block.nodes.size += sizeof(Node)
    return node


cdef inline int add_edge(Block block, size_t place, Stat stat) except -1 nogil:
    if stat == SENTENCE_START:
        block.nodes.size = 0
    new_node(block, place, place, place, stat)
    return 0


cdef inline int add_word(Block block, Dictionary dictionary, const TermCursor* cursor, size_t first_atom) except -1 nogil:
    cdef size_t white = cursor.word.start
    cdef const TaggedWord* tagged
    while white > first_atom and is_white(block.keys[white - 1]):
        white -= 1
    cdef Node* node = new_node(block, block.offsets[white], block.offsets[cursor.word.start], block.offsets[cursor.word.end], KNOWN)
    if cursor.term.tagged != NOT_TAGGED:
        tagged = tagged_words(block) + cursor.term.tagged
        node.entry = token_of_row(block, tagged.row) + 1
        if tagged.traits & IS_COMPOSED:
            node.features = row_label(block, tagged, FEATURES)
    else:
        node.entry = lattice_entry(block, cursor.word.start)
        if not node.entry:
            node.features = label_of(block, FEATURES, cursor.word)
    if node.features.data == NULL:
        node.stat = UNKNOWN if is_unknown(dictionary, node.entry - 1) else KNOWN
    elif block.cuts[cursor.word.start] & GUESSED:
        node.stat = UNKNOWN
    return 0


cdef int list_line(Block block, Dictionary dictionary, TermCursor* cursor) except -1 nogil:
    """The one at which the cursor stands, which moves past it."""
    cdef size_t first_atom = cursor.word.end
    add_edge(block, block.offsets[first_atom], SENTENCE_START)
    while next_term(block, cursor):
        add_word(block, dictionary, cursor, first_atom)
    return add_edge(block, block.offsets[cursor.word.start], SENTENCE_END)


cdef class UnknownFeatures(Stage):
    """Gives these to the node of each unknown word."""

    cdef bytes held_features
    cdef Span features

    def __init__(self, bytes features not None):
        self.held_features, self.features = features, span_of(features)

    cdef int apply(self, Block block) except -1 nogil:
        cdef size_t k
        for k in range(node_count(block)):
            if nodes_of(block)[k].stat == UNKNOWN:
                nodes_of(block)[k].features = self.features
        return 0


cdef class WordNodes(Stage):
    """The block's words, as one sentence. `dictionary` is that of their tags, if they have any."""

    cdef Dictionary dictionary

    def __init__(self, Dictionary dictionary):
        self.dictionary = dictionary

    cdef int apply(self, Block block) except -1 nogil:
        cdef TermCursor cursor = first_cursor()
        add_edge(block, 0, SENTENCE_START)
        while has_more_lines(block, &cursor):
            if next_term(block, &cursor):
                add_word(block, self.dictionary, &cursor, 0)
        return add_edge(block, block.text.size - 1, SENTENCE_END)


cdef class ExactNodes(Stage):
    """Just what MeCab makes of the block's text, as one sentence. It leaves no words for other stages."""

    cdef Lattice lattice

    def __init__(self, Dictionary dictionary not None):
        self.lattice = Lattice(dictionary, None, True, True)

    cdef int apply(self, Block block) except -1 nogil:
        cdef const Buffer* path = self.lattice.analyse_bytes(block, 0, block.text.size - 1)
        cdef const Chosen* words = <const Chosen*>path.data
        cdef size_t k, first = 0, end, passed = 0, count = path.size // sizeof(Chosen)
        cdef Stat stat
        add_edge(block, 0, SENTENCE_START)
        for end in range(1, count + 1):
            if end == count or words[end].start > words[end - 1].start:  # each stretch has its last word first
                for k in range(end, first, -1):
                    stat = UNKNOWN if is_unknown(self.lattice.dictionary, words[k - 1].token) else KNOWN
                    new_node(block, passed, words[k - 1].start, words[k - 1].end, stat).entry = words[k - 1].token + 1
                    passed = words[k - 1].end
                first = end
        add_edge(block, block.text.size - 1, SENTENCE_END)
        return check_files(self.lattice.dictionary)


cdef inline MecabToken token_of(Dictionary dictionary, const Node* node) noexcept nogil:
    return dictionary.tokens[node.entry - 1] if node.entry else MecabToken(0, 0, 0, 0)


cdef void add_costs(Dictionary dictionary, Node* nodes, size_t count) noexcept nogil:
    cdef MecabToken token
    cdef size_t k, right_id = 0
    for k in range(1, count):
        token = token_of(dictionary, nodes + k)
        nodes[k].cost = nodes[k - 1].cost + dictionary.matrix[token.left_id * dictionary.right_ids + right_id] + token.cost
        right_id = token.right_id


cdef int word_cost(Dictionary dictionary, const Node* node) noexcept nogil:
    return token_of(dictionary, node).cost


cdef MecabIds ids_of(Dictionary dictionary, const Node* node) noexcept nogil:
    return dictionary.mecab_ids_of(node.entry - 1) if node.entry else MecabIds(0, 0, 0)


cdef uint32_t char_type(Dictionary dictionary, const uint8_t* text, const Node* node) noexcept nogil:
    cdef uint32_t point
    if node.start == node.end:
        return 0
    read_point(text + node.start, &point)
    return dictionary.category_of(point)
