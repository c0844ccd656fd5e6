"""Keeps each line's heaviest terms by TF-IDF."""

cimport cython
from libc.stdint cimport uint8_t
from libc.stdlib cimport qsort
from libc.string cimport memcpy

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport OwnedBuffer, Span, append, resized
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
    """A word's inverse frequency is its value in `rarities`, or without those follows from its count in `model`.

    A word that is not there has `default_rarity`. For a model that is the logarithm of all its counts.
    """

    cdef size_t top
    cdef Trie model
    cdef OwnedTable rarities  # each value is 1 + an index in `values`
    cdef OwnedBuffer values
    cdef double default_rarity

    def __init__(self, size_t top, Trie model not None, dict rarities, double default_rarity):
        cdef double rarity
        self.top, self.model, self.default_rarity, self.values = top, model, default_rarity, OwnedBuffer()
        if rarities is not None:
            self.rarities = OwnedTable({word: number for number, word in enumerate(rarities, 1)})
            for rarity in rarities.values():
                append(&self.values.buffer, &rarity, sizeof(rarity))

    cdef double weight(self, Span text, size_t count, size_t total) noexcept nogil:
        cdef double rarity = self.default_rarity
        cdef size_t value
        if self.rarities is not None:
            value = value_for(&self.rarities.table, text)
            rarity = (<const double*>self.values.buffer.data)[value - 1] if value else rarity
        else:
            value = value_spelled(self.model, text)
            rarity = max(rarity - (value - 1 if 0 < value < RULE else 0) / <double>LOG_SCALE, 1.0 / LOG_SCALE)
        return count * rarity / total

    def weights(self, counts):
        """For each of a document's words, given with its count."""
        cdef size_t total = sum([count for _, count in counts])
        cdef bytes padded
        weights = []
        for word, count in counts:
            padded = word + bytes(HEAD_BYTES)
            weights.append(self.weight(Span(<const uint8_t*><char*>padded, max(len(word), 1)), count, total))
        return weights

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
            ranked[k].weight = self.weight(text_of(block, ranked[k]), nth_slot(seen, k).value, count)
        qsort(ranked, key_count(seen), sizeof(Term), heavier_first)
        return key_count(seen)
