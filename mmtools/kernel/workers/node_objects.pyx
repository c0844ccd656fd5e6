"""Nodes as mecab-python3 and fugashi give them. Each is a place in a Path, and makes its strings when they are read."""

cimport cython
from cpython.object cimport Py_TYPE
from cpython.ref cimport PyObject
from cpython.sequence cimport PySequence_Fast_ITEMS
from libc.stdint cimport uint8_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Buffer, Span, __builtin_prefetch, as_bytes, contents, keep_prefetches
from mmtools.kernel.core.rows cimport FEATURE_ROOM
from mmtools.kernel.core.short_words cimport LONGEST_KEY, Key, key_for
from mmtools.kernel.formats.nodes cimport (
    UNKNOWN, Node as PathNode, add_costs, char_type, ids_of, node_count, word_cost,
)
from mmtools.kernel.formats.templates cimport TemplateWriter
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, features_of
from mmtools.kernel.workers.string_worker cimport StringWorker, WorkerPool
from mmtools.kernel.workers.worker cimport as_str, label_as_str

cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void* tracked)

cdef enum:
    KEPT_ENTRIES = 1 << 17
    PREFETCHED_NODES = 256

cdef bytes KEY_PADDING = bytes(sizeof(Key))


@cython.final
@cython.no_gc
cdef class Entry:
    """What the nodes of one token share."""

    cdef size_t number
    cdef str features, pos
    cdef object wrapped
    cdef Key key  # of the last spelling that it had
    cdef str surface


cdef inline Entry new_entry(size_t number, str features):
    cdef Entry entry = Entry.__new__(Entry)
    entry.number, entry.features = number, features
    return entry


@cython.final
@cython.no_gc
cdef class Path:
    """A copy of a sentence and its nodes, so that they outlive the next call."""

    cdef NodePool pool
    cdef bytes held_text, held_nodes
    cdef const uint8_t* text
    cdef PathNode* nodes
    cdef size_t count
    cdef dict composed  # the Entry of each node that has features of its own
    cdef bint has_costs

    cdef inline str text_between(self, size_t start, size_t end):
        return as_str(Span(self.text + start, end - start))

    cdef str surface_of(self, const PathNode* node):
        if not 0 < node.end - node.start <= LONGEST_KEY:
            return self.text_between(node.start, node.end)
        cdef Entry entry = self.entry_of(node)
        cdef Key key = key_for(Span(self.text + node.start, node.end - node.start))
        if entry.key.low != key.low or entry.key.high != key.high:
            entry.key, entry.surface = key, self.text_between(node.start, node.end)
        return entry.surface

    cdef void prefetch_entries(self) noexcept:
        """Each loop finds in the cache what the one before asked for."""
        cdef PyObject** entries = PySequence_Fast_ITEMS(self.pool.entries)
        cdef PyObject* entry
        cdef size_t k, count = min(self.count, <size_t>PREFETCHED_NODES)
        for k in range(count):
            __builtin_prefetch(entries + self.nodes[k].entry % KEPT_ENTRIES)
        for k in range(count):
            __builtin_prefetch(entries[self.nodes[k].entry % KEPT_ENTRIES])
        for k in range(count):
            entry = entries[self.nodes[k].entry % KEPT_ENTRIES]
            if entry != <PyObject*>None:
                __builtin_prefetch(<void*>(<Entry>entry).surface)
                __builtin_prefetch(<void*>(<Entry>entry).wrapped)
                __builtin_prefetch(<void*>(<Entry>entry).features)
                __builtin_prefetch(<uint8_t*><void*>(<Entry>entry).features + 64)
        keep_prefetches()

    cdef Entry entry_of(self, const PathNode* node):
        cdef uint8_t room[FEATURE_ROOM]
        if node.features.data != NULL:
            return self.composed[node - self.nodes]
        if not node.entry:
            return self.pool.edge
        cdef Entry entry = self.pool.entries[node.entry % KEPT_ENTRIES]
        if entry is None or entry.number != node.entry:
            entry = new_entry(node.entry, label_as_str(features_of(self.pool.dictionary, node.entry - 1, room)))
            self.pool.entries[node.entry % KEPT_ENTRIES] = entry
        return entry


@cython.no_gc
@cython.freelist(8)
cdef class _Node:
    cdef Path path
    cdef const PathNode* node

    def __init__(self):
        raise TypeError("a node comes only from a Tagger")

    @property
    def length(self):
        """In bytes of UTF-8."""
        return self.node.end - self.node.start

    @property
    def rlength(self):
        """With the white space before it."""
        return self.node.end - self.node.white_start

    @property
    def posid(self):
        """The number of its part of speech."""
        return ids_of(self.path.pool.dictionary, self.node).pos_id

    @property
    def char_type(self):
        """The number of its first character's category."""
        return char_type(self.path.pool.dictionary, self.path.text, self.node)

    @property
    def stat(self):
        """0 for a known word, 1 for an unknown one, 2 for a sentence's start and 3 for its end."""
        return <int>self.node.stat


cdef inline LinkedNode linked_node(Path path, const PathNode* node):
    cdef LinkedNode made = LinkedNode.__new__(LinkedNode)
    made.path, made.node = path, node
    return made


@cython.final
@cython.no_gc
cdef class LinkedNode(_Node):
    """MeCab.Node"""

    @property
    def surface(self):
        """The word."""
        return self.path.surface_of(self.node)

    @property
    def feature(self):
        """All its features, with commas."""
        return self.path.entry_of(self.node).features

    @property
    def next(self):
        """None after the sentence's end."""
        return linked_node(self.path, self.node + 1) if self.node + 1 < self.path.nodes + self.path.count else None

    @property
    def prev(self):
        """None before the sentence's start."""
        return linked_node(self.path, self.node - 1) if self.node > self.path.nodes else None

    @property
    def cost(self):
        """Of the path up to here."""
        if not self.path.has_costs:
            add_costs(self.path.pool.dictionary, self.path.nodes, self.path.count)
            self.path.has_costs = True
        return self.node.cost

    @property
    def wcost(self):
        """Of the word alone."""
        return word_cost(self.path.pool.dictionary, self.node)

    @property
    def lcAttr(self):
        """Its left context id."""
        return ids_of(self.path.pool.dictionary, self.node).left_id

    @property
    def rcAttr(self):
        """Its right context id."""
        return ids_of(self.path.pool.dictionary, self.node).right_id

    @property
    def isbest(self):
        """Only the best path has nodes."""
        return 1


@cython.no_gc
cdef class Node(_Node):
    """fugashi.Node"""

    cdef public str surface, white_space

    def __repr__(self):
        return self.surface

    cdef object wrapped(self, Entry entry):
        """What a script could change is not shared."""
        if entry.wrapped is not None:
            return entry.wrapped
        features = self.path.pool.wrap(entry.features)
        if isinstance(features, tuple):
            entry.wrapped = features
            if not Py_TYPE(features).tp_dictoffset and all([type(field) is str for field in <tuple>features]):
                PyObject_GC_UnTrack(<void*>features)  # or each full collection would walk all that are kept
        return features

    @property
    def feature(self):
        """Its features, as the tagger's wrapper holds them."""
        return self.wrapped(self.path.entry_of(self.node))

    @property
    def feature_raw(self):
        """All its features, with commas."""
        return self.path.entry_of(self.node).features

    @property
    def is_unk(self):
        """Does the dictionary lack it?"""
        return self.node.stat == UNKNOWN


@cython.final
@cython.no_gc
cdef class UnidicNode(Node):
    """fugashi.UnidicNode"""

    @property
    def pos(self):
        """Its first four features, with commas."""
        cdef Entry entry = self.path.entry_of(self.node)
        if entry.pos is None:
            entry.pos = ",".join(map(str, self.wrapped(entry)[:4]))
        return entry.pos


@cython.final
cdef class NodePool(WorkerPool):
    """The last of its stages lists nodes. `wrap` turns a string of features into fugashi's."""

    cdef Dictionary dictionary
    cdef Entry edge
    cdef list entries
    cdef object wrap

    def __init__(self, stages, Dictionary dictionary, str edge_features not None, wrap=None):
        super().__init__(stages)
        self.dictionary, self.edge, self.wrap = dictionary, new_entry(0, edge_features), wrap

    def written(self, text, TemplateWriter writer not None):
        """The text's nodes, by the writer's templates."""
        cdef StringWorker worker = self.borrow()
        cdef Buffer* output = &worker.block.scratch.written_nodes
        worker.analyse(text)
        output.size = 0
        writer.write_nodes(worker.block, output)
        return self.give_back(worker, label_as_str(contents(output)) if output.size else "")

    cdef Path path_through(self, text):
        cdef StringWorker worker = self.borrow()
        cdef Block block = worker.block
        cdef Path path = Path.__new__(Path)
        cdef size_t k
        if self.dictionary is None:
            raise ValueError("these stages give no tags")
        if self.entries is None:
            self.entries = [None] * KEPT_ENTRIES
        worker.analyse(text)
        path.pool, path.held_text, path.held_nodes = self, as_bytes(&block.text) + KEY_PADDING, as_bytes(&block.nodes)
        path.text, path.nodes, path.count = path.held_text, <PathNode*><char*>path.held_nodes, node_count(block)
        for k in range(path.count):
            if path.nodes[k].features.data != NULL:
                path.composed = path.composed or {}
                path.composed[k] = new_entry(0, label_as_str(path.nodes[k].features))
        path.prefetch_entries()
        return self.give_back(worker, path)

    def first_node(self, text):
        """That of the sentence's start."""
        cdef Path path = self.path_through(text)
        return linked_node(path, path.nodes)

    def node_list(self, text, type node_class):
        """One for each word."""
        cdef Path path = self.path_through(text)
        cdef list nodes = []
        cdef Node made
        cdef size_t k
        for k in range(1, path.count - 1):
            made = UnidicNode.__new__(UnidicNode) if node_class is UnidicNode else Node.__new__(Node)
            made.path, made.node = path, path.nodes + k
            made.surface = path.surface_of(made.node)
            made.white_space = path.text_between(made.node.white_start, made.node.start) if made.node.white_start < made.node.start else ""
            nodes.append(made)
        return nodes
