"""The records that a worker makes for words that the table lacks. They are dropped when they pass a bound."""

cimport cython
from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport NEWLINE, Block, OwnWords, lattice_entry
from mmtools.kernel.core.memory cimport (
    Buffer, Span, __builtin_prefetch, append, append_span, contents, reserve_huge_pages,
)
from mmtools.kernel.core.rows cimport LINE_END, TaggedWord, word_of
from mmtools.kernel.core.word_table cimport Probe, WordSlot, clear_table, find_slot, first_slot, probe_for, slot_with
from mmtools.kernel.methods.lattice.dictionary cimport prefetch_feature_place, prefetch_features
from mmtools.kernel.methods.lattice.search cimport Chosen
from mmtools.kernel.tagging.chooser cimport Chooser
from mmtools.kernel.tagging.offers cimport Offers, offer_count, offers_of
from mmtools.kernel.tagging.records cimport OWN_RECORD, RECORD_ALIGNMENT, Analysis, Choice, Record, record_at
from mmtools.kernel.tagging.record_table cimport LOOKED_UP_AT_ONCE
from mmtools.kernel.tagging.traits cimport IS_UNFINISHED
from mmtools.kernel.tagging.usual_text cimport given_surface, given_text, may_be_unusual, take_usual_text
from mmtools.kernel.trie.spelled cimport Spelling

cdef enum:
    BUFFERS = sizeof(OwnWords) // sizeof(Buffer)
    LARGE_BUFFER = 1 << 20  # bytes


@cython.final
cdef class OwnRecords:
    """With `follows_lattice`, a listed word has the one entry that the lattice of the same dictionary chose."""

    def __init__(self, Offers offers not None, Chooser chooser not None, size_t most_bytes, bint follows_lattice):
        self.dictionary, self.offers, self.chooser = offers.dictionary, offers, chooser
        self.most_bytes, self.follows_lattice = most_bytes, follows_lattice

    cdef int prepare(self, Block block) except -1 nogil:
        """They can be dropped only between blocks, since a block's words have rows among them."""
        cdef Buffer* buffers = <Buffer*>&block.own
        cdef size_t k, size = 0
        for k in range(BUFFERS):
            size += buffers[k].size
        if size and size <= self.most_bytes:
            if block.own.row_text.size > LARGE_BUFFER:  # the text is long, and seldom found in the table
                reserve_huge_pages(&block.own.row_text, self.most_bytes // 4)
                reserve_huge_pages(&block.own.records, self.most_bytes // 4)
            return 0
        for k in range(BUFFERS):
            buffers[k].size = 0
        clear_table(&block.own.words, 0)
        clear_table(&block.own.varied_rows, 0)
        clear_table(&block.own.counted_rows, 0)
        block.own_clearings += 1
        return 0

    cdef inline size_t kept_entry(self, Block block, const TaggedWord* word) noexcept nogil:
        return lattice_entry(block, word.start) if self.follows_lattice else 0

    cdef inline int make_probe(self, Block block, const TaggedWord* word, Probe* probe) except -1 nogil:
        """It holds until the next call."""
        cdef Span key = given_surface(given_text(block), word_of(word))
        cdef uint32_t kept
        if self.follows_lattice:
            kept, block.scratch.own_key.size = self.kept_entry(block, word), 0
            append(&block.scratch.own_key, &kept, 4)
            append_span(&block.scratch.own_key, key)
            key = contents(&block.scratch.own_key)
        probe[0] = probe_for(key)
        return 0

    cdef int look_up(
        self, Block block, const TaggedWord* words, uint32_t* misses, size_t count, uint32_t* places
    ) except -1 nogil:
        """Give a place to each of the words that `misses` lists. The list is overwritten."""
        cdef Probe probes[LOOKED_UP_AT_ONCE]
        cdef size_t k, place, new_count = 0
        for k in range(count):
            self.make_probe(block, words + misses[k], probes + k)
            __builtin_prefetch(first_slot(&block.own.words, probes + k))
        for k in range(count):
            if self.follows_lattice:
                self.make_probe(block, words + misses[k], probes + k)
            places[misses[k]] = find_slot(&block.own.words, probes + k).value
            __builtin_prefetch(record_at(block.own.records.data, places[misses[k]]))
        for k in range(count):
            place = places[misses[k]]
            if not place:
                misses[new_count] = misses[k]
                new_count += 1
            elif record_at(block.own.records.data, place).is_unusual:
                take_usual_text(block)
        return self.meet(block, words, misses, new_count, places) if new_count else 0

    cdef int meet(
        self, Block block, const TaggedWord* words, const uint32_t* new, size_t count, uint32_t* places
    ) except -1 nogil:
        cdef Spelling spellings[LOOKED_UP_AT_ONCE]
        cdef uint32_t entries[LOOKED_UP_AT_ONCE]
        cdef const TaggedWord* word
        cdef WordSlot* slot
        cdef Probe probe
        cdef size_t k, end
        for k in range(count):
            if may_be_unusual(given_surface(given_text(block), word_of(words + new[k]))):
                take_usual_text(block)
        for k in range(count):
            word = words + new[k]
            end = word.end - (block.keys[word.start] == NEWLINE)
            spellings[k] = Spelling(block.offsets[word.start], block.offsets[end], 0, 0)
        self.dictionary.find_entries(block.text.data, spellings, count, entries)
        for k in range(count):
            __builtin_prefetch(self.dictionary.tokens + entries[k] - 1)
            prefetch_feature_place(self.dictionary, entries[k] - <size_t>1)
        for k in range(count):
            prefetch_features(self.dictionary, entries[k] - <size_t>1)
        for k in range(count):
            self.make_probe(block, words + new[k], &probe)
            slot = slot_with(&block.own.words, &probe)
            if not slot.value:  # else it came earlier in this list
                slot.value = self.add_record(block, words + new[k], entries[k])
            places[new[k]] = slot.value
        return 0

    cdef Py_ssize_t add_record(self, Block block, const TaggedWord* word, size_t entry) except -1 nogil:
        """Return its place."""
        cdef Buffer* records = &block.own.records
        cdef Analysis analysis = Analysis(block.own.pieces.size // sizeof(Chosen), 0, False)
        cdef Choice choice
        cdef Chosen piece
        cdef size_t k, place = (records.size + sizeof(Analysis)) // RECORD_ALIGNMENT
        if place >= OWN_RECORD:
            with gil:
                raise MemoryError("the different words of one line take more than 4 GiB")
        self.offers.find(block, word_of(word), entry, self.kept_entry(block, word), &analysis)
        for k in range(analysis.piece_count):
            piece = (<const Chosen*>block.scratch.offered_pieces.data)[k]
            piece.start -= block.offsets[word.start]
            piece.end -= block.offsets[word.start]
            append(&block.own.pieces, &piece, sizeof(piece))
        cdef bint is_unusual = may_be_unusual(given_surface(given_text(block), word_of(word)))
        cdef Record record = Record(0, is_unusual, offer_count(block))
        append(records, &analysis, sizeof(analysis))
        append(records, &record, sizeof(record))
        for k in range(offer_count(block)):
            choice = Choice(offers_of(block)[k].token, IS_UNFINISHED)
            if block.keys[word.start] == NEWLINE:
                choice = Choice(LINE_END, 0)
            append(records, &choice, sizeof(choice))
        self.chooser.add_part(block, word_of(word), records)
        return OWN_RECORD | place
