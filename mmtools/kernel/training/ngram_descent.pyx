"""The n-gram learner's loops: its text as symbols, and AdaGrad on a logistic decision for each gap."""

from libc.math cimport expf, sqrtf
from libc.stdint cimport int32_t, int64_t, uint16_t, uint64_t, uint8_t

from mmtools.kernel.core.block cimport Block, is_white, starts_word
from mmtools.kernel.core.memory cimport (
    OwnedBuffer, View, __builtin_prefetch, append, append_byte, as_bytes, resized, zeroed,
)
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.formats.base cimport Reader
from mmtools.kernel.methods.ngram.alphabet cimport BEYOND_SYMBOL, EDGE_SYMBOL, symbol_of
from mmtools.kernel.methods.ngram.table cimport GAPS, LONGEST_NGRAM, kind_triple

from mmtools.kernel.formats.read_text import TextReader
from mmtools.kernel.stages.cutting import GivenWords

cdef enum:
    FEATURES_AT_A_PLACE = LONGEST_NGRAM + 1  # an n-gram of each length, and then the three kinds
    MOST_ACTIVE = 2 * FEATURES_AT_A_PLACE    # with the weights that words share

cdef struct Feature:
    float weights[GAPS]
    float squares[GAPS]  # of its gradients so far
    float rate           # 0 for one that is not learned
    int32_t shared       # the feature of its class of words, or 0
    int32_t reach        # how many of its gaps are near enough to learn
    float unused         # makes it one cache line

FEATURE_FIELDS = [
    ("weights", "f4", GAPS), ("squares", "f4", GAPS), ("rate", "f4"), ("shared", "i4"), ("reach", "i4"), ("unused", "f4")
]


def corpus_symbols(lines, table):
    """Of segmented lines: 16-bit symbols, a byte for each that is 1 where a word starts, and its kind triple.

    Each stretch between white space has an edge at either end, and after that three symbols beyond.
    """
    cdef Block block = Block()
    cdef View view = View(lines), table_view = View(table)
    cdef OwnedBuffer symbols = OwnedBuffer(), starts = OwnedBuffer(), triples = OwnedBuffer()
    cdef uint16_t between[5]
    cdef uint16_t number
    cdef size_t atom, i
    between[:] = [EDGE_SYMBOL, BEYOND_SYMBOL, BEYOND_SYMBOL, BEYOND_SYMBOL, EDGE_SYMBOL]
    (<Reader>TextReader(True)).read(block, view.data, view.size, NULL)
    (<Stage>GivenWords()).apply(block)
    append(&symbols.buffer, between, 2)
    append_byte(&starts.buffer, 1)
    for atom in range(block.count):
        if is_white(block.keys[atom]):
            append(&symbols.buffer, between, sizeof(between))
            append(&starts.buffer, b"\1\1\1\1\1", 5)
        else:
            number = symbol_of(block, atom, <const uint16_t*>table_view.data)
            append(&symbols.buffer, &number, 2)
            append_byte(&starts.buffer, starts_word(block, atom))
    append(&symbols.buffer, between, 2)
    for i in range(starts.buffer.size - 1):  # no stretch follows the last edge
        number = kind_triple(<const uint16_t*>symbols.buffer.data + i)
        append(&triples.buffer, &number, 2)
    starts.buffer.size -= 1
    symbols.buffer.size = 2 * starts.buffer.size
    return as_bytes(&symbols.buffer), as_bytes(&starts.buffer), as_bytes(&triples.buffer)


cdef inline void step_down(Feature* feature, const float* errors) noexcept nogil:
    cdef size_t gap
    for gap in range(feature.reach):
        feature.squares[gap] += errors[gap] * errors[gap]
        feature.weights[gap] -= feature.rate * errors[gap] / sqrtf(feature.squares[gap] + 0.1)


cdef class Descent:
    """`indices` has the number of each place's features, 0 for none, and `offsets` what each gap starts from."""

    cdef list held_arrays
    cdef Feature* features
    cdef const int32_t* indices
    cdef const uint8_t* starts
    cdef const float* offsets
    cdef OwnedBuffer sums, active
    cdef uint64_t random_state

    def __init__(self, features, indices, starts, offsets):
        self.held_arrays = [View(array) for array in (features, indices, starts, offsets)]
        self.features = <Feature*>(<View>self.held_arrays[0]).data
        self.indices = <const int32_t*>(<View>self.held_arrays[1]).data
        self.starts = (<View>self.held_arrays[2]).data
        self.offsets = <const float*>(<View>self.held_arrays[3]).data
        self.sums, self.active, self.random_state = OwnedBuffer(), OwnedBuffer(), 1

    cdef inline bint is_hidden(self, float share) noexcept nogil:
        self.random_state = self.random_state * 6364136223846793005ULL + 1442695040888963407ULL
        return (self.random_state >> 40) < share * (1 << 24)

    cdef int learn_stretch(self, size_t first, size_t size, float hidden_share) except -1 nogil:
        """With some n-grams hidden, the others learn to cope with text that has new ones."""
        cdef float* sums = <float*>zeroed(&self.sums.buffer, (size + GAPS) * sizeof(float))
        cdef int32_t* active = <int32_t*>resized(&self.active.buffer, size * MOST_ACTIVE * 4)
        cdef const int32_t* indices = self.indices + first * FEATURES_AT_A_PLACE
        cdef size_t i, k, gap
        cdef int32_t index
        for k in range(size * FEATURES_AT_A_PLACE):
            __builtin_prefetch(self.features + indices[k])
        for i in range(size):
            for k in range(FEATURES_AT_A_PLACE):
                index = indices[i * FEATURES_AT_A_PLACE + k]
                active[i * MOST_ACTIVE + 2 * k] = 0 if 0 < k < LONGEST_NGRAM and self.is_hidden(hidden_share) else index
                active[i * MOST_ACTIVE + 2 * k + 1] = self.features[index].shared
            for k in range(i * MOST_ACTIVE, (i + 1) * MOST_ACTIVE):
                if active[k]:
                    for gap in range(GAPS):
                        sums[i + gap] += self.features[active[k]].weights[gap]
        for i in range(size + GAPS):  # each sum becomes its error; a gap at an edge has none
            if 3 <= i < size:
                sums[i] = 1 / (1 + expf(-sums[i] - self.offsets[first + i - 1])) - self.starts[first + i - 1]
            else:
                sums[i] = 0
        for k in range(size * MOST_ACTIVE):
            if active[k]:
                step_down(self.features + active[k], sums + k // MOST_ACTIVE)
        return 0

    def learn(self, stretches, float hidden_share):
        """One step for each stretch, given as two 64-bit numbers: where it starts and ends, with its edges."""
        cdef View view = View(stretches)
        cdef const int64_t* edges = <const int64_t*>view.data
        cdef size_t k
        with nogil:
            for k in range(view.size // 16):
                self.learn_stretch(edges[2 * k], edges[2 * k + 1] - edges[2 * k], hidden_share)
