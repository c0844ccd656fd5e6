# What the tagger leaves: a list of words, each with the number of a row.
#
# A row is a spelling with its labels. It is made once and serves each occurrence, as does what later stages make of it.

from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memcpy

from mmtools.kernel.core.block cimport FEATURES, MARKED, READING, Block, Label, RowCache, Word
from mmtools.kernel.core.memory cimport (
    Buffer, Span, __builtin_prefetch, append, append_span, invariant, keep_prefetches, pad_with_zeros, reserve,
)

cdef enum:
    NO_ROW = 0
    LINE_END = 1  # the row of an LF
    ROW_LABELS = 5  # those up to READING, though MARKED is not the tagger's

cdef struct TaggedWord:  # in atoms; the words that the request does not want are left out
    uint32_t start
    uint32_t end
    uint32_t row

cdef struct Row:
    size_t place  # in Memo.row_text
    uint32_t ends[ROW_LABELS]
    uint32_t token
    uint32_t record  # see tagging/memo.pxd

cdef struct Part:  # of the text of a RowCache
    uint32_t place  # 0 until it is made
    uint32_t size


cdef inline TaggedWord* tagged_words(Block block) noexcept nogil:
    return <TaggedWord*>block.tagged_words.data


cdef inline size_t tagged_count(Block block) noexcept nogil:
    return block.tagged_words.size // sizeof(TaggedWord)


cdef inline Word word_of(const TaggedWord* tagged) noexcept nogil:
    return Word(tagged.start, tagged.end)


cdef inline size_t row_count(Block block) noexcept nogil:
    return block.memo.row_traits.size // 4


cdef inline const Row* row_at(Block block, size_t number) noexcept nogil:
    invariant(NO_ROW < number < row_count(block), "a word's row is in the memo")
    return <const Row*>block.memo.rows.data + number


cdef inline uint32_t traits_of(Block block, size_t row) noexcept nogil:
    return (<const uint32_t*>block.memo.row_traits.data)[row]


cdef inline bint is_in_rows(Label label) noexcept nogil:
    return label <= READING and label != MARKED


cdef inline Span row_label(Block block, size_t number, Label label) noexcept nogil:
    """NULL if the row has none. It holds until a row is added."""
    cdef const Row* row = row_at(block, number)
    cdef size_t start = row.ends[<int>label - 1] if label != FEATURES else 0
    if label != FEATURES and start == row.ends[<int>label]:
        return Span(NULL, 0)
    return Span(block.memo.row_text.data + row.place + start, row.ends[<int>label] - start)


cdef inline Py_ssize_t add_row(Block block, const Span* labels, size_t token, size_t record, uint32_t traits) except -1 nogil:
    cdef Row row
    cdef size_t label
    row.place, row.token, row.record = block.memo.row_text.size, token, record
    reserve(&block.memo.row_text, 0)
    for label in range(ROW_LABELS):
        if labels[label].size:
            append_span(&block.memo.row_text, labels[label])
        row.ends[label] = block.memo.row_text.size - row.place
    append(&block.memo.rows, &row, sizeof(row))
    append(&block.memo.row_traits, &traits, 4)
    return row_count(block) - 1


cdef inline Part* cached_parts(Block block, RowCache* cache, size_t parts_in_row) except NULL nogil:
    """Those of all rows."""
    pad_with_zeros(&cache.text, 1)
    pad_with_zeros(&cache.parts, row_count(block) * parts_in_row * sizeof(Part))
    return <Part*>cache.parts.data


cdef inline int keep_part(RowCache* cache, Part* part, size_t start) except -1 nogil:
    """It is what was added to the cache's text from `start` on."""
    if cache.text.size >> 32:
        with gil:
            raise MemoryError("the different words of one line take more than 4 GiB")
    part[0] = Part(start, cache.text.size - start)
    return 0


cdef inline void prefetch_parts(Block block, const RowCache* cache, size_t word, size_t parts_in_row) noexcept nogil:
    """For a loop over the tagged words. A row's parts must have been made together."""
    cdef const Part* parts = <const Part*>cache.parts.data
    cdef size_t last = tagged_count(block) - 1
    cdef const Part* far = parts + parts_in_row * tagged_words(block)[min(word + 32, last)].row
    cdef const uint8_t* near = cache.text.data + parts[parts_in_row * tagged_words(block)[min(word + 16, last)].row].place
    __builtin_prefetch(far)
    __builtin_prefetch(near)
    __builtin_prefetch(near + 64)
    if parts_in_row > 1:
        __builtin_prefetch(far + parts_in_row - 1)
    keep_prefetches()


cdef inline int append_part(Buffer* output, const RowCache* cache, Part part, size_t usual_size) except -1 nogil:
    """`usual_size` is a constant, and no more than SLACK, so that most copies need no call and no loop."""
    reserve(output, part.size)
    cdef uint8_t* out = output.data + output.size
    cdef const uint8_t* text = cache.text.data + part.place
    output.size += part.size
    memcpy(out, text, usual_size)
    if part.size > usual_size:
        memcpy(out, text, part.size)
    return 0
