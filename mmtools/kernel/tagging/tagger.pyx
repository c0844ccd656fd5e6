"""Tags given words: a Viterbi search over each word's few entries, with a MeCab dictionary's costs.

Each step is a loop of its own over a batch of words, so that its waits for memory overlap.
"""

cimport cython
from libc.stdint cimport int16_t, int64_t, uint16_t, uint32_t, uint8_t

from mmtools.kernel.core.block cimport (
    CUT, NEWLINE, SPACE, TAB, Block, Word, has_spaced_word, lattice_entry, next_word,
)
from mmtools.kernel.core.memory cimport Buffer, Span, __builtin_prefetch, invariant, resized
from mmtools.kernel.core.rows cimport LINE_END, NO_ROW, TaggedWord, tagged_count, tagged_words, word_of
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.core.word_table cimport WordSlot
from mmtools.kernel.methods.lattice.arrivals cimport AT_ONCE, Arrival, best_of_four, close_arrivals
from mmtools.kernel.methods.lattice.dictionary cimport (
    Dictionary, Matrix, check_files, column_of, costs_before, features_of, prefetch_feature_place,
)
from mmtools.kernel.tagging.choosing cimport choose_words
from mmtools.kernel.tagging.labelling cimport Labeller
from mmtools.kernel.tagging.memo cimport (
    CHOICE_BITS, LONGEST_KEY, NO_CHOICE, Key, Known, Record, Slot, add_record, add_slot, class_at, hash_of, key_for,
    known_by, long_word, prepare_memo, record_at, rows_of, slot_for, slot_mask, slots_of, tokens_of,
)
from mmtools.kernel.tagging.neighbours cimport read_in_context
from mmtools.kernel.tagging.offers cimport MOST_OPTIONS, Offer, Offers, Option
from mmtools.kernel.tagging.usual_text cimport (
    GivenText, given_surface, given_text, may_be_unusual, take_given_text, take_usual_text,
)
from mmtools.kernel.trie.spelled cimport MOST_SPELLINGS, Spelling

cdef enum:
    BATCH = 512  # words
    RANK_BITS = 16
    LAST_RANK = (1 << RANK_BITS) - 1

cdef struct Found:  # a word of the batch
    Slot slot
    uint32_t hash
    bint is_slow   # set only if it missed
    uint32_t step  # where its options start among the steps; after the search, the option that was chosen


cdef inline uint8_t is_blank(uint32_t key) noexcept nogil:
    return (key == SPACE) | (key == TAB)


cdef int list_words(Block block) except -1 nogil:
    """An LF is a word with one option, so all paths meet there."""
    cdef TaggedWord* words = <TaggedWord*>resized(&block.tagged_words, block.count * sizeof(TaggedWord))
    cdef const uint32_t* keys = block.keys
    cdef const uint8_t* cuts = block.cuts
    cdef uint8_t* ends = block.marks  # 1 if a word or white space ends with the atom, and 3 if a word does
    cdef size_t atom, count = 0, atoms = block.count, start = 0
    cdef Word word = Word(0, 0)
    if has_spaced_word(block):
        while word.end < atoms:
            next_word(block, &word)
            words[count] = TaggedWord(word.start, word.end, NO_ROW)
            count += 1
    else:
        for atom in range(atoms):
            ends[atom] = (
                cuts[atom + 1] & CUT | is_blank(keys[atom]) | (keys[atom] == NEWLINE) | is_blank(keys[atom + 1]) | (keys[atom + 1] == NEWLINE)
            ) * (3 - 2 * is_blank(keys[atom]))
        for atom in range(atoms):
            words[count].start, words[count].end = start, atom + 1
            start += (atom + 1 - start) & -<size_t>(ends[atom] & 1)
            count += ends[atom] >> 1
    block.tagged_words.size = count * sizeof(TaggedWord)
    return 0


cdef inline Arrival after(int64_t best, Option option, size_t number, Matrix matrix) noexcept nogil:
    return Arrival((best | LAST_RANK) + <int64_t>option.cost * (1 << RANK_BITS) - number, column_of(matrix, option.right_id))


@cython.final
cdef class Tagger(Stage):
    """Goes by the words alone and passes over white space, so that one pass and two give the same bytes.

    But with `follows_lattice`, a listed word keeps the entry that the lattice of the same dictionary chose.
    """

    cdef Labeller labeller
    cdef Offers offers
    cdef Dictionary dictionary
    cdef size_t memo_bytes
    cdef bint follows_lattice

    def __init__(self, Labeller labeller not None, size_t memo_bytes, bint follows_lattice=False):
        self.labeller, self.offers, self.dictionary = labeller, Offers(labeller), labeller.dictionary
        self.memo_bytes, self.follows_lattice = memo_bytes, follows_lattice

    cdef int apply(self, Block block) except -1 nogil:
        prepare_memo(block, self.memo_bytes)
        list_words(block)
        self.find_rows(block)
        check_files(self.dictionary)
        if self.labeller.only_entries:
            take_given_text(block)
            return self.labeller.mend_entries(block)
        read_in_context(block, self.labeller)
        choose_words(block, self.labeller.tagset)
        self.labeller.show_rows(block)
        return take_given_text(block)

    cdef int find_rows(self, Block block) except -1 nogil:
        """A batch ends with a word that has one option, since nothing after that bears on the choices before it."""
        cdef TaggedWord* words = tagged_words(block)
        cdef size_t left = tagged_count(block), most = BATCH, count, right_id = 0
        cdef Found* found
        while left:
            count = min(left, most)
            found = <Found*>resized(&block.scratch.found_words, count * sizeof(Found))
            self.look_up(block, words, found, count)
            while count and class_at(block, found[count - 1].slot.known.options).cost > 1:
                count -= 1
            invariant(count or most < left, "a block ends with an LF")
            most = BATCH if count else 2 * most
            right_id = self.search(block, found, count, right_id)
            self.take_rows(block, words, found, count)
            words += count
            left -= count
        return 0

    cdef int look_up(self, Block block, const TaggedWord* words, Found* found, size_t count) except -1 nogil:
        cdef GivenText text = given_text(block)
        cdef Slot* slots = slots_of(block)
        cdef size_t k, mask = slot_mask(block), missed = 0
        cdef uint32_t misses[MOST_SPELLINGS]
        for k in range(count):
            found[k].slot.key = key_for(given_surface(text, word_of(words + k)))
            found[k].hash = hash_of(found[k].slot.key)
            __builtin_prefetch(slots + (found[k].hash & mask))
        for k in range(count):
            found[k].slot.known = slot_for(slots, mask, found[k].slot.key, found[k].hash).known
            if found[k].slot.known.record and not self.follows_lattice:
                continue
            found[k].is_slow = self.is_slow(block, words + k)
            if self.is_met(block, words + k, found + k):
                continue
            misses[missed] = k
            missed += 1
            if missed == MOST_SPELLINGS:
                self.meet(block, words, found, misses, missed)
                slots, mask, missed = slots_of(block), slot_mask(block), 0
        return self.meet(block, words, found, misses, missed)

    cdef inline size_t kept_entry(self, Block block, const TaggedWord* word) noexcept nogil:
        return lattice_entry(block, word.start) if self.follows_lattice else 0

    cdef inline int is_slow(self, Block block, const TaggedWord* word) except -1 nogil:
        """Has it no Key? One in an unusual form has none, so that each occurrence is noticed here."""
        cdef Span text = given_surface(given_text(block), word_of(word))
        if may_be_unusual(text):
            take_usual_text(block)
            return True
        return text.size > LONGEST_KEY or self.kept_entry(block, word) > 0

    cdef inline WordSlot* slow_slot(self, Block block, const TaggedWord* word) except NULL nogil:
        return long_word(block, given_surface(given_text(block), word_of(word)), self.kept_entry(block, word))

    cdef inline int is_met(self, Block block, const TaggedWord* word, Found* found) except -1 nogil:
        if not found.is_slow:
            found.slot.known = slot_for(slots_of(block), slot_mask(block), found.slot.key, found.hash).known
            return found.slot.known.record > 0
        cdef size_t record = self.slow_slot(block, word).value
        if record:
            found.slot.known = known_by(block, record)
        return record > 0

    cdef int meet(self, Block block, const TaggedWord* words, Found* found, const uint32_t* misses, size_t count) except -1 nogil:
        """Put these words in the memo."""
        cdef Spelling spellings[MOST_SPELLINGS]
        cdef uint32_t entries[MOST_SPELLINGS]
        cdef const TaggedWord* word
        cdef Offer offer
        cdef size_t k
        for k in range(count):
            word = words + misses[k]
            spellings[k] = Spelling(block.offsets[word.start], block.offsets[word.end - (block.keys[word.start] == NEWLINE)], 0, 0)
        self.dictionary.find_entries(block.text.data, spellings, count, entries)
        for k in range(count):
            __builtin_prefetch(self.dictionary.tokens + entries[k] - 1)
            prefetch_feature_place(self.dictionary, entries[k] - <size_t>1)
        for k in range(count):
            word = words + misses[k]
            if self.is_met(block, word, found + misses[k]):  # earlier in this batch
                continue
            offer = Offer(word_of(word), 0, False)
            self.offers.find(block, &offer, entries[k], self.kept_entry(block, word))
            __builtin_prefetch(features_of(self.dictionary, (<uint32_t*>block.scratch.offered_tokens.data)[0]).data)
            add_record(block, &offer, &found[misses[k]].slot.known)
            if found[misses[k]].is_slow:
                self.slow_slot(block, word).value = found[misses[k]].slot.known.record
            else:
                add_slot(block, found[misses[k]].slot, self.memo_bytes)
        return 0

    cdef Py_ssize_t search(self, Block block, Found* found, size_t count, size_t right_id) except -1 nogil:
        """Choose each word's option, after a word with this right id, and return that of the last word."""
        cdef Arrival* lefts = <Arrival*>resized(&block.scratch.tag_lefts, 2 * (MOST_OPTIONS + AT_ONCE) * sizeof(Arrival))
        cdef Arrival* rights = lefts + MOST_OPTIONS + AT_ONCE
        cdef Buffer* steps = &block.scratch.tag_steps  # for each option, the best of the word before
        cdef const Option* classes = class_at(block, 0)
        cdef const Option* options
        cdef Matrix found_matrix
        self.dictionary.matrix_for(block, &found_matrix)
        cdef Matrix matrix = found_matrix  # a copy that no store can touch stays in registers
        cdef const int16_t* costs
        cdef const int16_t* second_costs
        cdef size_t k, number, left, left_count = 1, option_count, step = 0, chosen = 0, column = 0, second
        cdef int64_t best, second_best
        for k in range(count):
            options = classes + found[k].slot.known.options
            found[k].step = step
            step += options.cost
            __builtin_prefetch(costs_before(matrix, options[options.cost].left_id) + column)
            column = column_of(matrix, options[options.cost].right_id)
        if step >> 32:
            with gil:
                raise MemoryError("a line has too many words in a row that can be tagged in several ways")
        cdef uint16_t* previous = <uint16_t*>resized(steps, 2 * step)
        lefts[0] = Arrival(LAST_RANK, column_of(matrix, right_id))
        for k in range(count):
            options = classes + found[k].slot.known.options + 1
            option_count = (options - 1).cost
            close_arrivals(lefts + left_count)
            number = 0
            while number < option_count:  # two at a time, since a loop's end is hard to predict
                second = min(number + 1, option_count - 1)
                costs, second_costs = costs_before(matrix, options[number].left_id), costs_before(matrix, options[second].left_id)
                best, second_best, left = best_of_four(lefts, costs, RANK_BITS), best_of_four(lefts, second_costs, RANK_BITS), AT_ONCE
                while left < left_count:
                    best = min(best, best_of_four(lefts + left, costs, RANK_BITS))
                    second_best = min(second_best, best_of_four(lefts + left, second_costs, RANK_BITS))
                    left += AT_ONCE
                previous[number], previous[second] = ~best, ~second_best
                rights[number] = after(best, options[number], number, matrix)
                rights[second] = after(second_best, options[second], second, matrix)
                number += 2
            lefts, rights, left_count, previous = rights, lefts, option_count, previous + option_count
        previous = <uint16_t*>steps.data
        for k in range(count, 0, -1):
            found[k - 1].step, chosen = chosen, previous[found[k - 1].step + chosen]
        return classes[found[count - 1].slot.known.options + 1].right_id if count else right_id

    cdef int take_rows(self, Block block, TaggedWord* words, const Found* found, size_t count) except -1 nogil:
        cdef size_t k, choice
        cdef uint32_t row
        for k in range(count):
            choice = found[k].step
            row = found[k].slot.known.rows[found[k].slot.known.rows[0] & NO_CHOICE != choice]
            if row & NO_CHOICE == choice and row > NO_CHOICE:
                words[k].row = row >> CHOICE_BITS
                __builtin_prefetch(block.memo.row_traits.data + 4 * words[k].row)
            else:
                words[k].row = self.rare_row(block, words + k, found + k)
        return 0

    cdef Py_ssize_t rare_row(self, Block block, const TaggedWord* word, const Found* found) except -1 nogil:
        """One that the word's slot did not have. It has it from now on, if there is room."""
        cdef Record* record = record_at(block, found.slot.known.record)
        cdef size_t choice = found.step, row = rows_of(record)[choice]
        if row == NO_ROW:
            rows_of(record)[choice] = row = LINE_END if block.keys[word.start] == NEWLINE else self.labeller.new_row(
                block, word_of(word), found.slot.known.record, tokens_of(record)[choice], Span(NULL, 0)
            )
        cdef Known* known = &slot_for(slots_of(block), slot_mask(block), found.slot.key, found.hash).known
        cdef uint32_t* free_place = known.rows + (known.rows[0] != NO_CHOICE)
        if known.record == found.slot.known.record and free_place[0] == NO_CHOICE and known.rows[0] & NO_CHOICE != choice:
            if choice < NO_CHOICE and not row >> 32 - CHOICE_BITS:
                free_place[0] = row << CHOICE_BITS | choice
        return row
