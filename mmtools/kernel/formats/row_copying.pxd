# The writers' way into vector_rows.h. Their twin of it writes one word at a time, as for any other row.

from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Buffer, reserve
from mmtools.kernel.core.rows cimport FEATURE_ROOM, tagged_count, tagged_words
from mmtools.kernel.core.vector cimport has_vectors

cdef extern from "formats/vector_rows.h" nogil:
    ctypedef struct RowSources:
        const uint8_t* text
        const uint8_t* tags
        const uint8_t* rows
        const uint32_t* offsets
        const uint32_t* starts
        uint32_t row_count
    size_t copy_with_features(RowSources sources, const uint32_t* words, size_t count, uint8_t** end)
    size_t copy_with_tags(RowSources sources, const uint32_t* words, size_t count, char delimiter, uint8_t** end)

cdef enum:
    COPIED_AT_ONCE = 128  # words


cdef inline Py_ssize_t copy_stored(Block block, size_t first, int delimiter, Buffer* output) except -1 nogil:
    """Return how many words it took, from this one on. They get all their features if the delimiter is -1."""
    cdef size_t count = min(tagged_count(block) - first, <size_t>COPIED_AT_ONCE)
    cdef RowSources sources = RowSources(
        block.text.data, <const uint8_t*>block.stored.tags, block.stored.text, block.offsets, block.stored.starts,
        block.stored.count
    )
    if not has_vectors or block.stored.tags == NULL or not count or delimiter < 0 and block.stored.shows_one_feature:
        return 0
    cdef size_t start = tagged_words(block)[first].start, end = tagged_words(block)[first + count - 1].end
    reserve(output, block.offsets[end] - block.offsets[start] + count * FEATURE_ROOM)
    cdef uint8_t* out = output.data + output.size
    if delimiter < 0:
        count = copy_with_features(sources, <const uint32_t*>(tagged_words(block) + first), count, &out)
    else:
        count = copy_with_tags(sources, <const uint32_t*>(tagged_words(block) + first), count, delimiter, &out)
    output.size = out - output.data
    return count
