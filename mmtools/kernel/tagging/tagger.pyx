"""Tags given words: it finds each word's record, picks one of its choices, and mends readings by their neighbours.

Each step is a loop of its own over a batch of words, so that its waits for memory overlap.
"""

cimport cython
from libc.stdint cimport uint16_t, uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.bitmap cimport bitmap_bytes, bits_from_bytes
from mmtools.kernel.core.block cimport NEWLINE, Block
from mmtools.kernel.core.memory cimport resized, zeroed
from mmtools.kernel.core.rows cimport TaggedWord, tagged_count, tagged_words, word_of
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.methods.lattice.dictionary cimport check_files
from mmtools.kernel.tagging.chooser cimport Chooser
from mmtools.kernel.tagging.counting cimport read_numerals
from mmtools.kernel.tagging.divided_compounds cimport read_compounds
from mmtools.kernel.tagging.filtering cimport filter_words
from mmtools.kernel.tagging.labelling cimport Labeller
from mmtools.kernel.tagging.listing_words cimport list_words
from mmtools.kernel.tagging.numerals cimport Numerals
from mmtools.kernel.tagging.offers cimport Offers
from mmtools.kernel.tagging.own_records cimport OwnRecords
from mmtools.kernel.tagging.records cimport OWN_RECORD, Batch, Choice, Record, choices_of, record_at
from mmtools.kernel.tagging.record_table cimport LOOKED_UP_AT_ONCE, Table
from mmtools.kernel.tagging.traits cimport IS_UNFINISHED, NEIGHBOUR_SHIFT
from mmtools.kernel.tagging.usual_text cimport given_text, take_given_text

cdef enum:
    BATCH = 512  # words, and the rest of the last one's line


@cython.final
cdef class Tagger(Stage):
    """It goes by the words alone and passes over white space, so that one pass and two give the same bytes.

    The `table` must have been made with the same dictionary and chooser, and with no user's entries or forms.
    """

    cdef Labeller labeller
    cdef Chooser chooser
    cdef Table table
    cdef OwnRecords own_records
    cdef Numerals numerals

    def __init__(
        self, Labeller labeller not None, Chooser chooser not None, size_t own_bytes, *, Table table=None,
        Numerals numerals=None, bint follows_lattice=False
    ):
        self.labeller, self.chooser, self.table, self.numerals = labeller, chooser, table, numerals
        self.own_records = OwnRecords(Offers(labeller, chooser.is_learned), chooser, own_bytes, follows_lattice)

    cdef int apply(self, Block block) except -1 nogil:
        cdef size_t start = 0, end
        self.own_records.prepare(block)
        self.labeller.prepare(block)
        list_words(block)
        while start < tagged_count(block):
            end = min(start + BATCH, tagged_count(block))
            while block.keys[tagged_words(block)[end - 1].start] != NEWLINE:
                end += 1
            self.tag_batch(block, tagged_words(block) + start, end - start)
            start = end
        check_files(self.labeller.dictionary)
        if self.labeller.only_entries:
            take_given_text(block)
            return self.labeller.mend_entries(block)
        filter_words(block, self.labeller)
        self.labeller.show_rows(block)
        return take_given_text(block)

    cdef const uint32_t* find_places(self, Block block, const TaggedWord* words, size_t count) except NULL nogil:
        """Of the words' records."""
        cdef uint32_t* places = <uint32_t*>resized(&block.scratch.record_places, 4 * count)
        cdef uint32_t misses[LOOKED_UP_AT_ONCE]
        cdef size_t k, start = 0, missed
        while start < count:
            missed = min(count - start, <size_t>LOOKED_UP_AT_ONCE)
            if self.table is None:
                for k in range(missed):
                    misses[k] = k
            else:
                missed = self.table.look_up(given_text(block), words + start, missed, places + start, misses)
            self.own_records.look_up(block, words + start, misses, missed, places + start)
            start += LOOKED_UP_AT_ONCE
        return places

    cdef int find_records(self, Block block, Batch* batch) except -1 nogil:
        """The worker's own may move until all are made."""
        cdef size_t k, count = batch.count
        cdef const uint32_t* places = self.find_places(block, batch.words, count)
        cdef const Record** records = <const Record**>resized(&block.scratch.batch_records, count * sizeof(void*))
        cdef uint64_t* doubtful = <uint64_t*>resized(&block.scratch.doubtful_words, bitmap_bytes(count))
        cdef uint8_t* flags = <uint8_t*>zeroed(&block.scratch.word_flags, count)
        cdef const uint8_t* stores[2]
        cdef const Record* record
        stores[0] = stores[1] = block.own.records.data
        if self.table is not None:
            stores[0] = self.table.records.data
        for k in range(count):
            record = record_at(stores[places[k] // OWN_RECORD], places[k])
            records[k], flags[k] = record, record.choice_count > 1
        for k in range((count + 63) // 64):
            doubtful[k] = bits_from_bytes(flags + 64 * k, 0)
        batch.places, batch.records, batch.doubtful = places, records, doubtful
        return 0

    cdef int tag_batch(self, Block block, TaggedWord* words, size_t count) except -1 nogil:
        cdef uint16_t* picks = <uint16_t*>zeroed(&block.scratch.picks, 2 * count)
        cdef Batch batch = Batch(count, words, NULL, NULL, NULL, picks, NULL)
        self.find_records(block, &batch)
        self.chooser.choose(block, batch, picks)
        cdef uint8_t* flags = <uint8_t*>zeroed(&block.scratch.word_flags, count)
        cdef const Record** records = batch.records
        cdef Choice* choice
        cdef size_t k
        for k in range(count):
            choice = choices_of(records[k]) + picks[k]
            if choice.traits & IS_UNFINISHED:
                self.labeller.finish(block, word_of(words + k), records[k], choice)
            words[k].row, words[k].traits, flags[k] = choice.row, choice.traits, choice.traits >> NEIGHBOUR_SHIFT
        batch.neighbour_traits = flags
        if self.labeller.compounds is not None:
            read_compounds(block, self.labeller, batch)
        if self.numerals is not None:
            read_numerals(block, self.labeller, self.numerals, batch)
        return 0
