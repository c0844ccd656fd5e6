"""Splits the words that a user gave a count of 0, whatever method found them."""

from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport CUT, FROM_USER, IN_RULE, Block, Word, is_white, next_word, word_end
from mmtools.kernel.core.memory cimport resized
from mmtools.kernel.methods.method cimport Method
from mmtools.kernel.trie.trie cimport Trie

cdef enum:
    CONTEXT = 16  # atoms after such a word that are cut again, since its rest may start another word


cdef size_t context_end(Block block, size_t atom) noexcept nogil:
    cdef size_t enough = atom + CONTEXT
    while not (is_white(block.keys[atom]) or block.cuts[atom] & FROM_USER):
        if atom >= enough and block.cuts[atom] & (CUT | IN_RULE) == CUT:
            break
        atom += 1
    return atom


cdef int split_word(Block block, Word word, Method method) except -1 nogil:
    """Its first piece is what the method finds when the last atom is out of sight."""
    cdef size_t limit = context_end(block, word.end)
    method.cut(block, word.start, word.end - 1)
    block.cuts[word.end - 1] = CUT
    cdef size_t rest = word_end(block, word.start)
    method.cut(block, rest, limit)
    block.cuts[word.start] = block.cuts[rest] = CUT
    return 0


cdef int split_removed_words(Block block, Trie removed, Method method) except -1 nogil:
    cdef uint32_t* codes = <uint32_t*>resized(&block.scratch.removed_codes, block.count * sizeof(uint32_t))
    cdef Word word = Word(0, 0)
    removed.encode(block, 0, block.count, codes)
    while word.end < block.count:
        if not next_word(block, &word) or word.end - word.start == 1 or block.cuts[word.start] & FROM_USER:
            continue
        if removed.find(codes, word.start, word.end):
            split_word(block, word, method)
            word.end = word.start  # its first piece may be a removed word too
    return 0
