"""Keeps each line's heaviest terms by TF-IDF."""

cimport cython
from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport qsort
from libc.string cimport memcpy

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Span, resized
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.core.word_table cimport (
    HEAD_BYTES, OwnedTable, Probe, WordSlot, WordTable, clear_table, key_count, nth_slot, probe_for, slot_with,
    value_for,
)
from mmtools.kernel.terms.term cimport Term, text_of
from mmtools.kernel.trie.trie cimport RULE, Trie, value_spelled

cdef enum:
    LOG_SCALE = 100


cdef int heavier_first(const void* a, const void* b) noexcept nogil:
    cdef const Term* first = <const Term*>a
    cdef const Term* second = <const Term*>b
    if first.weight != second.weight:
        return -1 if first.weight > second.weight else 1
    return -1 if first.start < second.start else 1


@cython.final
cdef class Keywords(Stage):
    """A word's value in `background`, or without that in `model`, is 1 + the logarithm of its count."""

    cdef size_t top
    cdef Trie model
    cdef OwnedTable background
    cdef int64_t log_total

    def __init__(self, size_t top, Trie model not None, OwnedTable background, int64_t log_total):
        self.top, self.model, self.background, self.log_total = top, model, background, log_total

    cdef float rarity(self, Span text) noexcept nogil:
        """A word that was never counted is taken to have occurred once."""
        cdef int64_t value
        if self.background is not None:
            value = value_for(&self.background.table, text)
        else:
            value = value_spelled(self.model, text)
        return max(self.log_total - (value - 1 if 0 < value < RULE else 0), <int64_t>1) / <float>LOG_SCALE

    def rarity_of(self, bytes word not None):
        """Its inverse frequency, as a natural logarithm."""
        cdef bytes padded = word + bytes(HEAD_BYTES)
        return self.rarity(Span(<const uint8_t*><char*>padded, max(len(word), 1)))

    cdef int apply(self, Block block) except -1 nogil:
        cdef Term* terms = <Term*>block.terms.data
        cdef size_t first = 0, end, kept = 0, count
        for end in range(block.terms.size // sizeof(Term)):
            if terms[end].start == terms[end].end:
                count = min(<size_t>self.rank(block, terms + first, end - first), self.top)
                memcpy(terms + kept, block.scratch.ranked_terms.data, count * sizeof(Term))
                terms[kept + count] = terms[end]
                first, kept = end + 1, kept + count + 1
        block.terms.size = kept * sizeof(Term)
        return 0

    cdef Py_ssize_t rank(self, Block block, const Term* terms, size_t count) except -1 nogil:
        """Leave the different terms of a line in order of weight, and return how many they are."""
        cdef Term* ranked = <Term*>resized(&block.scratch.ranked_terms, count * sizeof(Term))
        cdef WordTable* seen = &block.scratch.line_terms
        cdef WordSlot* slot
        cdef Probe probe
        cdef size_t k
        clear_table(seen, min(count, <size_t>4096))
        for k in range(count):
            probe = probe_for(text_of(block, terms[k]))
            slot = slot_with(seen, &probe)
            if not slot.value:
                ranked[key_count(seen) - 1] = terms[k]
            slot.value += 1
        for k in range(key_count(seen)):
            ranked[k].weight = nth_slot(seen, k).value * self.rarity(text_of(block, ranked[k])) / count
        qsort(ranked, key_count(seen), sizeof(Term), heavier_first)
        return key_count(seen)
