"""The n-gram learner's loops: its text as places, and AdaGrad on a logistic decision for each gap."""

from libc.math cimport expf, fabsf, sqrtf
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.block cimport Block, starts_word
from mmtools.kernel.core.memory cimport OwnedBuffer, View, __builtin_prefetch, as_bytes, resized, zeroed
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.formats.base cimport Reader
from mmtools.kernel.methods.ngram.alphabet cimport EDGE_SYMBOL, symbol_of
from mmtools.kernel.methods.ngram.table cimport GAPS, LONGEST_NGRAM, kinds_at, place_of

from mmtools.kernel.formats.read_text import TextReader
from mmtools.kernel.stages.cutting import GivenWords

cdef enum:
    FEATURES_AT_A_PLACE = LONGEST_NGRAM + 1  # an n-gram of each length, and then the four kinds
    CLASSES = 4                              # of an n-gram, at most
    MOST_ACTIVE = (1 + CLASSES) * FEATURES_AT_A_PLACE

cdef float NEGLIGIBLE_ERROR = 0.003

cdef struct Feature:  # one cache line
    float weights[GAPS]
    float squares[GAPS]        # of its gradients so far
    float rate                 # 0 for one that is not learned
    int32_t reach              # how many of its gaps are near enough to learn
    uint16_t classes[CLASSES]  # the features whose weights it shares with other words, or 0

cdef struct Active:
    int32_t feature
    uint32_t place

FEATURE_FIELDS = [
    ("weights", "f4", GAPS), ("squares", "f4", GAPS), ("rate", "f4"), ("reach", "i4"), ("classes", "u2", CLASSES)
]


def corpus_places(lines, table):
    """Of segmented lines: the places after an edge, a byte for each that is 1 where a word starts, and its kinds."""
    cdef Block block = Block()
    cdef View view = View(lines), table_view = View(table)
    cdef OwnedBuffer held_places = OwnedBuffer(), held_starts = OwnedBuffer(), held_kinds = OwnedBuffer()
    (<Reader>TextReader(True)).read(block, view.data, view.size, NULL)
    (<Stage>GivenWords()).apply(block)
    cdef size_t atom, count = block.count + 1
    cdef uint32_t* places = <uint32_t*>resized(&held_places.buffer, 4 * (count + 1))
    cdef uint8_t* starts = <uint8_t*>zeroed(&held_starts.buffer, count)
    cdef uint16_t* kinds = <uint16_t*>resized(&held_kinds.buffer, 2 * count)
    places[0] = places[count] = place_of(EDGE_SYMBOL)
    for atom in range(block.count):
        places[atom + 1] = place_of(symbol_of(block, atom, <const uint16_t*>table_view.data))
        starts[atom + 1] = starts_word(block, atom)
    for atom in range(count):
        kinds[atom] = kinds_at(places + atom)
    return as_bytes(&held_places.buffer)[:4 * count], as_bytes(&held_starts.buffer), as_bytes(&held_kinds.buffer)


cdef inline void step_down(Feature* feature, const float* errors) noexcept nogil:
    cdef size_t gap
    for gap in range(feature.reach):
        if errors[gap]:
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

    cdef size_t gather(self, size_t first, size_t size, float hidden_share, Active* active) noexcept nogil:
        """With some n-grams hidden, the others learn to cope with text that has new ones."""
        cdef const int32_t* indices = self.indices + first * FEATURES_AT_A_PLACE
        cdef size_t place, k, column, count = 0
        cdef int32_t index
        for k in range(size * FEATURES_AT_A_PLACE):
            __builtin_prefetch(self.features + indices[k])
        for place in range(size):
            for k in range(FEATURES_AT_A_PLACE):
                index = indices[place * FEATURES_AT_A_PLACE + k]
                active[count] = Active(index, place)
                count += index != 0 and not (0 < k < LONGEST_NGRAM and self.is_hidden(hidden_share))
                for column in range(CLASSES if 0 < k < LONGEST_NGRAM else 0):
                    active[count] = Active(self.features[index].classes[column], place)
                    count += active[count].feature != 0
        return count

    cdef int learn_stretch(self, size_t first, size_t size, float hidden_share) except -1 nogil:
        cdef float* sums = <float*>zeroed(&self.sums.buffer, (size + GAPS) * sizeof(float))
        cdef Active* active = <Active*>resized(&self.active.buffer, size * MOST_ACTIVE * sizeof(Active))
        cdef size_t i, k, gap, count = self.gather(first, size, hidden_share, active)
        cdef float error
        for k in range(count):
            for gap in range(GAPS):
                sums[active[k].place + gap] += self.features[active[k].feature].weights[gap]
        for i in range(size + GAPS):  # each sum becomes its error; a gap at an edge has none
            error = 0
            if 3 <= i <= size:
                error = 1 / (1 + expf(-sums[i] - self.offsets[first + i - 1])) - self.starts[first + i - 1]
            sums[i] = error if fabsf(error) > NEGLIGIBLE_ERROR else 0
        for k in range(count):
            step_down(self.features + active[k].feature, sums + active[k].place)
        return 0

    def learn(self, stretches, float hidden_share):
        """One step for each stretch, given as two 64-bit numbers: the places of the edges before and after it."""
        cdef View view = View(stretches)
        cdef const int64_t* edges = <const int64_t*>view.data
        cdef size_t k
        with nogil:
            for k in range(view.size // 16):
                self.learn_stretch(edges[2 * k], edges[2 * k + 1] - edges[2 * k], hidden_share)
