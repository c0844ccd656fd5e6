"""Gives the words of a compound that the standard divides, such as 国 内, the parts of its reading."""

from libc.stdint cimport uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.bitmap cimport bits_from_bytes, list_bits
from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Buffer, contents, resized
from mmtools.kernel.core.rows cimport TaggedWord
from mmtools.kernel.tagging.compound_readings cimport LONGEST_COMPOUND, CompoundReadings
from mmtools.kernel.tagging.labelling cimport Labeller
from mmtools.kernel.tagging.records cimport Batch
from mmtools.kernel.tagging.traits cimport IS_KANJI, KANJI_BIT


cdef inline bint meets_kanji(const TaggedWord* word) noexcept nogil:
    return (word.traits & word[1].traits & IS_KANJI != 0) & (word.end == word[1].start)


cdef Py_ssize_t read_compound(Block block, Labeller labeller, TaggedWord* words) except -1 nogil:
    """Of the longest that starts with these words, and whose reading divides where they do. Return how many it has."""
    cdef Buffer* reading = &block.scratch.compound_part
    cdef size_t places[LONGEST_COMPOUND + 1]
    cdef size_t k, length, place, count = 2, start = words.start
    while words[count - 1].end - start < LONGEST_COMPOUND and meets_kanji(words + count - 1):
        count += 1
    cdef size_t longest = labeller.compounds.find(block, Word(start, words[count - 1].end), places)
    for count in range(count, 1, -1):
        length = words[count - 1].end - start
        place = places[length] if length <= longest else 0
        for k in range(1, count):
            if not place or not labeller.compounds.read_part(place, words[k].start - start, words[k].end - start, reading):
                break
        else:
            for k in range(count):
                labeller.compounds.read_part(place, words[k].start - start, words[k].end - start, reading)
                labeller.give_reading(block, words + k, contents(reading))
            return count
    return 1


cdef int read_compounds(Block block, Labeller labeller, Batch batch) except -1 nogil:
    cdef uint32_t* starts = <uint32_t*>resized(&block.scratch.compound_starts, 4 * batch.count)
    cdef const uint8_t* traits = batch.neighbour_traits
    cdef size_t k, depth, count = 0, passed = 0
    cdef uint64_t pairs
    for k in range((batch.count + 63) // 64):
        pairs = bits_from_bytes(traits + 64 * k, KANJI_BIT)
        pairs &= pairs >> 1 | <uint64_t>(traits[64 * k + 64] >> KANJI_BIT) << 63
        count += list_bits(pairs, 64 * k, starts + count)
    for depth in range(2, 4):
        for k in range(count):
            labeller.compounds.prefetch(block, batch.words[starts[k]].start, depth)
    for k in range(count):
        if starts[k] >= passed and meets_kanji(batch.words + starts[k]):
            passed = starts[k] + read_compound(block, labeller, batch.words + starts[k])
    return 0
