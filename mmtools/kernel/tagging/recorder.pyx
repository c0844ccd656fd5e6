"""Makes records ahead of time, with the very code that a worker makes its own with."""

cimport cython
from libc.stdint cimport uint32_t
from libc.string cimport memset

from mmtools.kernel.core.atoms cimport KEEP_RUNS, decode
from mmtools.kernel.core.block cimport CUT, FEATURES, Block, surface
from mmtools.kernel.core.memory cimport Span, append_span, span_of
from mmtools.kernel.core.rows cimport (
    FIRST_OWN_ROW, LINE_END, TaggedWord, row_label, tagged_count, tagged_words, word_of,
)
from mmtools.kernel.tagging.chooser cimport Chooser
from mmtools.kernel.tagging.labelling cimport Labeller
from mmtools.kernel.tagging.listing_words cimport list_words
from mmtools.kernel.tagging.offers cimport Offers, offers_of
from mmtools.kernel.tagging.own_records cimport OwnRecords
from mmtools.kernel.tagging.records cimport Record, choices_of, record_at
from mmtools.kernel.tagging.traits cimport IS_UNFINISHED
from mmtools.kernel.tagging.usual_text cimport may_be_unusual


cdef inline bytes bytes_of(Span text):
    return text.data[:text.size]


@cython.final
cdef class Recorder:
    """Its methods take words, each on a line. They leave out any in an unusual form."""

    cdef Labeller labeller
    cdef OwnRecords own_records

    def __init__(self, Labeller labeller not None, Chooser chooser not None):
        self.labeller = labeller
        self.own_records = OwnRecords(Offers(labeller, chooser.is_learned), chooser, 0, False)

    cdef Block block_of(self, bytes words):
        cdef Block block = Block()
        append_span(&block.text, span_of(words))
        decode(block, KEEP_RUNS)
        memset(block.cuts, 0, block.count)
        block.cuts[block.count] = CUT
        self.own_records.prepare(block)
        self.labeller.prepare(block)
        list_words(block)
        return block

    cdef const Record* new_record(self, Block block, const TaggedWord* word) except? NULL:
        """With its choices finished. It is the last of the worker's, or NULL if the word gets no new one."""
        cdef uint32_t miss = 0, place
        cdef size_t k, size = block.own.records.size
        if may_be_unusual(surface(block, word_of(word))):
            return NULL
        self.own_records.look_up(block, word, &miss, 1, &place)
        if block.own.records.size == size:
            return NULL
        cdef const Record* record = record_at(block.own.records.data, place)
        for k in range(record.choice_count):
            if choices_of(record)[k].traits & IS_UNFINISHED:
                self.labeller.finish(block, word_of(word), record, choices_of(record) + k)
        return record

    def records(self, bytes words not None):
        """Each word and its record, as a table takes them. A word that needs a row of its own is left out."""
        cdef Block block = self.block_of(words)
        cdef list found = []
        cdef const Record* record
        cdef size_t k, choice
        for k in range(tagged_count(block)):
            record = self.new_record(block, tagged_words(block) + k)
            if record == NULL:
                continue
            for choice in range(record.choice_count):
                if FIRST_OWN_ROW <= choices_of(record)[choice].row < LINE_END:
                    break
            else:
                found.append((
                    bytes_of(surface(block, word_of(tagged_words(block) + k))),
                    (<char*>record)[:block.own.records.data + block.own.records.size - <unsigned char*>record]
                ))
        return found

    def offers(self, bytes words not None):
        """For each word, the features and the cost of each of its choices."""
        cdef Block block = self.block_of(words)
        cdef dict found = {}
        cdef const Record* record
        cdef TaggedWord word
        cdef size_t k, choice
        for k in range(tagged_count(block)):
            word = tagged_words(block)[k]
            record = self.new_record(block, &word)
            if record == NULL or choices_of(record).row == LINE_END:
                continue
            offers = found[bytes_of(surface(block, word_of(&word))).decode()] = []
            for choice in range(record.choice_count):
                word.row = choices_of(record)[choice].row
                offers.append((bytes_of(row_label(block, &word, FEATURES)).decode(), offers_of(block)[choice].cost))
        return found
