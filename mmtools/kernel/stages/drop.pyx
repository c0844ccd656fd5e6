"""Leaves out punctuation and stop words."""

from mmtools.kernel.core.block cimport DROPPED, Block, Word, atom_kind, next_word
from mmtools.kernel.core.characters cimport PUNCTUATION
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.trie.trie cimport Trie


cdef inline bint is_punctuation(Block block, Word word) noexcept nogil:
    cdef size_t atom
    for atom in range(word.start, word.end):
        if atom_kind(block, atom) != PUNCTUATION:
            return False
    return True


cdef class Drop(Stage):
    """Marks the words that the writer leaves out."""

    cdef bint punctuation
    cdef Trie stop_words

    def __init__(self, bint punctuation, Trie stop_words):
        self.punctuation, self.stop_words = punctuation, stop_words

    cdef int apply(self, Block block) except -1 nogil:
        cdef Word word = Word(0, 0)
        if self.stop_words is not None:
            self.stop_words.encode(block, 0, block.count, block.codes)
        while word.end < block.count:
            if next_word(block, &word) and (
                (self.punctuation and is_punctuation(block, word))
                or (self.stop_words is not None and self.stop_words.find(block.codes, word.start, word.end))
            ):
                block.cuts[word.start] |= DROPPED
        return 0
