"""Picks each word's choice by learned weights, from the word and its two neighbours.

A word's class is the tags of all its choices. Its usual tag is that of the choice which its prior favours, with
its script. A neighbour counts by its usual tag, so no word waits for another.

A feature is a template with the names that fill it, such as `word, left word` with 行った and に. It has a signed
byte for each choice after the first, and above 0 that speaks for the choice.
"""

cimport cython
from libc.stdint cimport int8_t, uint16_t, uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.bitmap cimport take_lowest
from mmtools.kernel.core.block cimport NEWLINE, Block, Word, atom_kind, surface
from mmtools.kernel.core.characters cimport DIGIT, HAN, HIRAGANA, KATAKANA, LATIN, NUMERAL, Kind, continues, kind_of
from mmtools.kernel.core.memory cimport Buffer, Span, View, append, resized, span_of
from mmtools.kernel.core.rows cimport FEATURE_ROOM
from mmtools.kernel.core.vector cimport has_vectors
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, features_of
from mmtools.kernel.tagging.chooser cimport Chooser
from mmtools.kernel.tagging.offers cimport MOST_WEIGHED, Offer, offer_count, offers_of
from mmtools.kernel.tagging.records cimport Batch, Record, choosers_part
from mmtools.kernel.tagging.tagset cimport POS_FIELDS, Fields, split_fields
from mmtools.kernel.tagging.weight_table cimport (
    MOST_UNITS, PICKED_AT_ONCE, TEMPLATES_IN_CONTEXT, UNIT_SLOTS, Doubt, WeightTable, feature_key_of, pick_by_weights,
    weights_for,
)

cdef enum Template:
    WORD_LEFT_WORD, WORD_RIGHT_WORD, WORD_LEFT_TAG, WORD_RIGHT_TAG, CLASS_LEFT_TAG, CLASS_RIGHT_TAG, CLASS_RIGHT_WORD
    # The rest do not look at neighbours. They are summed once, into the record's prior.
    WORD_ALONE, CLASS_ALONE, CLASS_FIRST, CLASS_LAST
    MENTION  # no template: it says that some feature names the word

cdef enum:
    STEP_COST = 50  # so much of a dictionary's cost is one step of weight

TEMPLATES = (
    "word, left word", "word, right word", "word, left tag", "word, right tag", "class, left tag",
    "class, right tag", "class, right word", "word", "class", "class, first character", "class, last character",
)
MOST_CHOICES, COST_OF_STEP, EDGE_NAME = MOST_WEIGHED, STEP_COST, "<edge>"

cdef bytes HELD_EDGE = EDGE_NAME.encode()
cdef Span EDGE = span_of(HELD_EDGE)

cdef struct Names:  # the chooser's part of a record, with a hash for each name
    uint32_t word
    uint32_t usual_tag

cdef packed struct Prior:  # follows the Names of a word with several choices
    uint32_t word_class
    uint64_t weights


cdef inline uint32_t hashed(Span text, uint32_t so_far=0x811C9DC5U) noexcept nogil:
    """FNV-1a, so that a name can be hashed in parts."""
    cdef size_t k
    for k in range(text.size):
        so_far = (so_far ^ text.data[k]) * 0x01000193U
    return so_far


def feature_key(size_t template, list names not None):
    """From the number of one of the TEMPLATES, and its one or two names."""
    return feature_key_of(template, hashed(span_of(names[0])), hashed(span_of(names[1])) if len(names) > 1 else 0)


def mention_key(bytes word not None):
    """The table must have a weight under this for each word that a feature names beside a neighbour."""
    return feature_key_of(MENTION, hashed(span_of(word)), 0)


cdef inline Span tag_in(Span features) noexcept nogil:
    cdef Fields fields
    split_fields(features, POS_FIELDS, &fields)
    return Span(features.data, fields.starts[fields.count] - 1)


cdef inline Span script_mark(Kind kind) noexcept nogil:
    cdef const char* mark = b"/-"
    if kind in (HAN, NUMERAL):
        mark = b"/H"
    elif kind in (HIRAGANA, KATAKANA):
        mark = b"/h" if kind == HIRAGANA else b"/k"
    elif kind in (LATIN, DIGIT):
        mark = b"/a"
    return Span(<const uint8_t*>mark, 2)


def tag_name(bytes features not None, str word not None):
    """What a word is to its neighbours, if these are its usual features."""
    cdef Span tag = tag_in(span_of(features)), mark = script_mark(kind_of(ord(word[len(word) - 1])))
    return (tag.data[:tag.size] + mark.data[:mark.size]).decode()


cdef inline Span first_character(Span word) noexcept nogil:
    cdef size_t size = 1
    while size < word.size and continues(word.data[size]):
        size += 1
    return Span(word.data, size)


cdef inline Span last_character(Span word) noexcept nogil:
    cdef size_t start = word.size - 1
    while start and continues(word.data[start]):
        start -= 1
    return Span(word.data + start, word.size - start)


cdef size_t best_choice(const uint64_t* weights, size_t count) noexcept nogil:
    """By the sums of so many sets of weights. Of those that tie, the first."""
    cdef size_t k, choice, best = 0
    cdef int total, most = 0
    for choice in range(1, MOST_WEIGHED):
        total = 0
        for k in range(count):
            total += <int8_t>(weights[k] >> 8 * (choice - 1))
        if total > most:
            best, most = choice, total
    return best


cdef size_t pick_for(const WeightTable* table, const Names* names, Doubt doubt) noexcept nogil:
    """`names` start with those of the word before the first."""
    cdef Names left = names[doubt.word], own = names[doubt.word + 1], right = names[doubt.word + 2]
    cdef uint64_t weights[TEMPLATES_IN_CONTEXT + 1]
    weights[:] = [
        weights_for(table, feature_key_of(WORD_LEFT_WORD, own.word, left.word)),
        weights_for(table, feature_key_of(WORD_RIGHT_WORD, own.word, right.word)),
        weights_for(table, feature_key_of(WORD_LEFT_TAG, own.word, left.usual_tag)),
        weights_for(table, feature_key_of(WORD_RIGHT_TAG, own.word, right.usual_tag)),
        weights_for(table, feature_key_of(CLASS_LEFT_TAG, doubt.word_class, left.usual_tag)),
        weights_for(table, feature_key_of(CLASS_RIGHT_TAG, doubt.word_class, right.usual_tag)),
        weights_for(table, feature_key_of(CLASS_RIGHT_WORD, doubt.word_class, right.word)),
        doubt.prior,
    ]
    return best_choice(weights, TEMPLATES_IN_CONTEXT + 1)


cdef inline const Names* names_of(const Record* record) noexcept nogil:
    return <const Names*>choosers_part(record)


@cython.final
cdef class LearnedWeights(Chooser):
    """The sections that model/parts/tag_weights.py compiles."""

    cdef Dictionary dictionary
    cdef View slots, pilots
    cdef WeightTable table

    def __init__(self, Dictionary dictionary not None, slots, pilots):
        self.dictionary, self.slots, self.pilots, self.is_learned = dictionary, View(slots), View(pilots), True
        cdef size_t units = self.slots.size // (8 * UNIT_SLOTS), group_bits = max(len(pilots).bit_length() - 2, 0)
        if not (0 < units <= MOST_UNITS and 0 < group_bits < 32):
            raise ValueError("the table of tag weights has a wrong size")
        self.table = WeightTable(<const uint64_t*>self.slots.data, <const uint16_t*>self.pilots.data, units, 32 - group_bits)

    cdef uint32_t class_on_offer(self, Block block) noexcept nogil:
        cdef uint8_t room[FEATURE_ROOM]
        cdef uint32_t name = hashed(Span(NULL, 0))
        cdef size_t k
        for k in range(offer_count(block)):
            name = hashed(Span(<const uint8_t*>b" ", k > 0), name)
            name = hashed(tag_in(features_of(self.dictionary, offers_of(block)[k].token, room)), name)
        return name

    cdef Prior prior_for(self, Block block, Word word, uint32_t word_name) noexcept nogil:
        """A choice that the word lacks has the lowest weight, and no feature raises it."""
        cdef const Offer* offers = offers_of(block)
        cdef Prior prior = Prior(self.class_on_offer(block), 0)
        cdef uint32_t first = hashed(first_character(surface(block, word)))
        cdef uint32_t last = hashed(last_character(surface(block, word)))
        cdef uint64_t found[4]
        cdef size_t k, choice
        cdef int weight
        found[0] = weights_for(&self.table, feature_key_of(WORD_ALONE, word_name, 0))
        found[1] = weights_for(&self.table, feature_key_of(CLASS_ALONE, prior.word_class, 0))
        found[2] = weights_for(&self.table, feature_key_of(CLASS_FIRST, prior.word_class, first))
        found[3] = weights_for(&self.table, feature_key_of(CLASS_LAST, prior.word_class, last))
        for choice in range(1, MOST_WEIGHED):
            weight = -128
            if choice < offer_count(block):
                weight = (offers[0].cost - offers[choice].cost) // STEP_COST
                for k in range(4):
                    weight += <int8_t>(found[k] >> 8 * (choice - 1))
            prior.weights |= <uint64_t><uint8_t>max(-128, min(weight, 127)) << 8 * (choice - 1)
        return prior

    cdef int add_part(self, Block block, Word word, Buffer* record) except -1 nogil:
        cdef Names names = Names(hashed(EDGE), hashed(EDGE))
        cdef uint8_t room[FEATURE_ROOM]
        cdef Prior prior = Prior(0, 0)
        cdef uint64_t prior_weights
        cdef size_t usual = 0
        if block.keys[word.start] == NEWLINE:
            return append(record, &names, sizeof(names))
        names.word = hashed(surface(block, word))
        if offer_count(block) > 1:
            prior = self.prior_for(block, word, names.word)
            prior_weights = prior.weights
            usual = best_choice(&prior_weights, 1)
        if not weights_for(&self.table, feature_key_of(MENTION, names.word, 0)):
            names.word = 0  # all such words look in the same few slots, which stay in the cache
        names.usual_tag = hashed(tag_in(features_of(self.dictionary, offers_of(block)[usual].token, room)))
        names.usual_tag = hashed(script_mark(atom_kind(block, word.end - 1)), names.usual_tag)
        append(record, &names, sizeof(names))
        return append(record, &prior, sizeof(prior) * (offer_count(block) > 1))

    cdef int choose(self, Block block, Batch batch, uint16_t* picks) except -1 nogil:
        cdef Names* names = <Names*>resized(&block.scratch.weighed_names, (batch.count + 1) * sizeof(Names))
        cdef Doubt doubts[PICKED_AT_ONCE]
        cdef const Prior* prior
        cdef size_t k, word, count = 0
        cdef uint64_t bits
        for k in range(batch.count):
            names[k + 1] = names_of(batch.records[k])[0]
        names[0] = names[batch.count]
        for k in range((batch.count + 63) // 64):
            bits = batch.doubtful[k]
            while bits:
                word = 64 * k + take_lowest(&bits)
                prior = <const Prior*>(names_of(batch.records[word]) + 1)
                doubts[count] = Doubt(word, prior.word_class, prior.weights)
                count += 1
            if count > PICKED_AT_ONCE - 64 or 64 * (k + 1) >= batch.count:
                self.pick(batch, names, doubts, count, picks)
                count = 0
        return 0

    cdef inline void pick(self, Batch batch, const Names* names, const Doubt* doubts, size_t count, uint16_t* picks) noexcept nogil:
        """Weights that were meant for another word could speak for a choice that this one lacks."""
        cdef uint16_t found[PICKED_AT_ONCE]
        cdef size_t k
        if has_vectors:
            pick_by_weights(self.table, <const uint32_t*>names, doubts, count, found)
        for k in range(0 if has_vectors else count):
            found[k] = pick_for(&self.table, names, doubts[k])
        for k in range(count):
            picks[doubts[k].word] = min(found[k], batch.records[doubts[k].word].choice_count - 1)
