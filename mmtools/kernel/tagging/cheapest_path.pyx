"""Picks the choices on the cheapest path, by a Viterbi search with a MeCab dictionary's costs.

Its part of a record is a Four for each four choices. A step of the search is a word that has several choices, or
follows one that has. All paths meet in any other word.
"""

cimport cython
from libc.stdint cimport INT32_MAX, UINT16_MAX, int16_t, int64_t, uint16_t, uint32_t, uint64_t

from mmtools.kernel.core.bitmap cimport take_lowest
from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Buffer, append, resized
from mmtools.kernel.core.vector cimport has_vectors
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary, Matrix, column_of, costs_before
from mmtools.kernel.tagging.chooser cimport Chooser
from mmtools.kernel.tagging.offers cimport MOST_OFFERS, Offer, offer_count, offers_of
from mmtools.kernel.tagging.records cimport Batch, Record, choosers_part

cdef extern from "tagging/vector_paths.h" nogil:
    enum: MOST_VECTOR_CHOICES
    ctypedef struct Four:
        uint16_t left_ids[4]
        uint16_t right_ids[4]
        uint16_t costs[4]
    ctypedef struct Step:
        const Four* before
        const Four* own
        uint16_t count_before
        uint16_t count
        uint32_t word
    void take_steps(
        const int16_t* matrix, size_t row_step, size_t tile_step, const Step* steps, size_t count, uint16_t* sources
    )

cdef struct Steps:
    Step* all
    size_t count
    size_t choice_total
    size_t most_choices


cdef void take_plain_steps(Matrix matrix, Steps steps, int64_t* before, uint16_t* sources) noexcept nogil:
    """`before` has room for the costs of the paths to two words. Of those that tie, MeCab takes the last."""
    cdef int64_t* paths = before + MOST_OFFERS
    cdef const int16_t* joins
    cdef size_t k, choice, source
    cdef int64_t cost
    cdef Step step
    before[0] = 0
    for k in range(steps.count):
        step = steps.all[k]
        for choice in range(step.count):
            joins, paths[choice] = costs_before(matrix, step.own[choice // 4].left_ids[choice % 4]), 1LL << 62
            for source in range(step.count_before):
                cost = before[source] + joins[column_of(matrix, step.before[source // 4].right_ids[source % 4])]
                if cost <= paths[choice]:
                    paths[choice], sources[choice] = cost, source
            paths[choice] += step.own[choice // 4].costs[choice % 4]
        before, paths, sources = paths, before, sources + step.count


cdef Steps list_steps(Batch batch, Step* room) noexcept nogil:
    cdef const Record* before
    cdef const Record* own
    cdef size_t k, word
    cdef uint64_t bits, carried = 0
    cdef Steps steps = Steps(room, 0, 0, 0)
    for k in range((batch.count + 63) // 64):
        bits, carried = batch.doubtful[k] | batch.doubtful[k] << 1 | carried, batch.doubtful[k] >> 63
        while bits:
            word = 64 * k + take_lowest(&bits)
            before, own = batch.records[(word or batch.count) - 1], batch.records[word]
            room[steps.count] = Step(
                <const Four*>choosers_part(before), <const Four*>choosers_part(own), before.choice_count,
                own.choice_count, word
            )
            steps.count += 1
            steps.choice_total += own.choice_count
            steps.most_choices = max(steps.most_choices, <size_t>own.choice_count)
    return steps


@cython.final
cdef class CheapestPath(Chooser):
    cdef Dictionary dictionary

    def __init__(self, Dictionary dictionary not None):
        self.dictionary = dictionary

    cdef int add_part(self, Block block, Word word, Buffer* record) except -1 nogil:
        """What all the costs have in common does not bear on the choice."""
        cdef const Offer* offers = offers_of(block)
        cdef size_t k, count = offer_count(block)
        cdef int least = INT32_MAX
        cdef Offer offer
        cdef Four four
        for k in range(count):
            least = min(least, offers[k].cost)
        for k in range((count + 3) // 4 * 4):
            offer = offers[min(k, count - 1)]
            four.left_ids[k % 4], four.right_ids[k % 4] = offer.left_id, offer.right_id
            four.costs[k % 4] = min(offer.cost - least, <int>UINT16_MAX)
            append(record, &four, sizeof(four) * (k % 4 == 3))
        return 0

    cdef int choose(self, Block block, Batch batch, uint16_t* picks) except -1 nogil:
        cdef Steps steps = list_steps(batch, <Step*>resized(&block.scratch.path_steps, batch.count * sizeof(Step)))
        # For each choice of each step, the choice before it on its cheapest path.
        cdef uint16_t* sources = <uint16_t*>resized(&block.scratch.path_sources, 2 * steps.choice_total)
        cdef size_t k, choice = 0
        cdef Matrix matrix
        self.dictionary.matrix_for(block, &matrix)
        if has_vectors and steps.most_choices <= MOST_VECTOR_CHOICES:
            take_steps(matrix.costs, matrix.row_step, matrix.tile_step, steps.all, steps.count, sources)
        else:
            take_plain_steps(matrix, steps, <int64_t*>resized(&block.scratch.path_costs, 16 * MOST_OFFERS), sources)
        sources += steps.choice_total
        for k in range(steps.count, 0, -1):
            sources -= steps.all[k - 1].count
            choice = min(choice, <size_t>steps.all[k - 1].count - 1)
            picks[steps.all[k - 1].word], choice = choice, sources[choice]
        return 0
