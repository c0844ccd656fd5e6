"""Takes over the chunks of a column of text, and reads their rows where they are."""

cimport cython
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t, uint8_t

from mmtools.kernel.arrow.abi cimport ArrowArray, ArrowArrayStream, ArrowSchema, move_array, release_array
from mmtools.kernel.core.memory cimport Span

cdef enum:
    LONGEST_INLINE = 12
    BYTES_FOR_ROW = 8  # so that a piece of empty rows has an end too

cdef struct StringView:  # a short text stands in the place of the last three
    int32_t size
    int32_t prefix
    int32_t buffer
    int32_t place


class NotText(TypeError):
    """The column holds something else."""


cdef inline bint is_null(const ArrowArray* array, size_t place) noexcept nogil:
    cdef const uint8_t* validity = <const uint8_t*>array.buffers[0]
    return array.null_count != 0 and validity != NULL and not validity[place // 8] >> place % 8 & 1


cdef inline size_t index_at(const void* indices, char kind, size_t place) noexcept nogil:
    if kind in b"cC":
        return (<const uint8_t*>indices)[place]
    if kind in b"sS":
        return (<const uint16_t*>indices)[place]
    return (<const uint32_t*>indices)[place] if kind in b"iI" else (<const int64_t*>indices)[place]


cdef inline Span text_at(const ArrowArray* array, char kind, size_t number) noexcept nogil:
    cdef size_t start, size, place = array.offset + number
    cdef const StringView* view
    if kind == b"n" or number >= <size_t>array.length or is_null(array, place):
        return Span(NULL, 0)
    if kind == b"v":
        view = <const StringView*>array.buffers[1] + place
        if view.size <= LONGEST_INLINE:
            return Span(<const uint8_t*>&view.prefix, view.size)
        return Span(<const uint8_t*>array.buffers[2 + view.buffer] + view.place, view.size)
    cdef char width = c'i' if kind == b"u" else c'l'
    start = index_at(array.buffers[1], width, place)
    size = index_at(array.buffers[1], width, place + 1) - start
    if not size:  # an empty buffer may be NULL
        return Span(<const uint8_t*>b"", 0)
    return Span(<const uint8_t*>array.buffers[2] + start, size)


@cython.final
cdef class TextChunk:
    def __dealloc__(self):
        release_array(&self.array)

    def __len__(self):
        return self.array.length

    cdef Span row(self, size_t number) noexcept nogil:
        """NULL for a null."""
        cdef size_t place = self.array.offset + number
        if not self.layout.index:
            return text_at(&self.array, self.layout.text, number)
        if is_null(&self.array, place):
            return Span(NULL, 0)
        return text_at(self.array.dictionary, self.layout.text, index_at(self.array.buffers[1], self.layout.index, place))

    def piece_end(self, size_t start, size_t most_bytes):
        """Past the rows from `start` on that first have so many bytes."""
        cdef size_t size = 0
        while start < <size_t>self.array.length and size < most_bytes:
            size += self.row(start).size + BYTES_FOR_ROW
            start += 1
        return start


cdef TextLayout layout_of(const ArrowSchema* schema) except *:
    cdef bytes own = schema.format, text = own if schema.dictionary == NULL else <bytes>schema.dictionary.format
    if text not in (b"u", b"U", b"vu", b"n") or schema.dictionary != NULL and (len(own) != 1 or own not in b"cCsSiIlL"):
        raise NotText
    return TextLayout(text[0], 0 if schema.dictionary == NULL else own[0])


cdef int check(ArrowArrayStream* stream, int status) except -1:
    cdef const char* cause = stream.get_last_error(stream) if status else NULL
    if status:
        raise OSError(status, "the column cannot be read" if cause == NULL else cause.decode("utf-8", "replace"))
    return 0


cdef list chunks_in(ArrowArrayStream* stream):
    cdef ArrowSchema schema
    cdef TextChunk chunk
    cdef TextLayout layout
    cdef list chunks = []
    check(stream, stream.get_schema(stream, &schema))
    try:
        layout = layout_of(&schema)
    finally:
        schema.release(&schema)
    while True:
        chunk = TextChunk.__new__(TextChunk)
        chunk.layout = layout
        check(stream, stream.get_next(stream, &chunk.array))
        if chunk.array.release == NULL:
            return chunks
        chunks.append(chunk)


def chunks_of(column):
    """Of anything that offers a stream or an array. A capsule releases what we do not move out of it."""
    cdef TextChunk chunk
    if hasattr(column, "__arrow_c_stream__"):
        stream = column.__arrow_c_stream__()
        return chunks_in(<ArrowArrayStream*>PyCapsule_GetPointer(stream, "arrow_array_stream"))
    schema, array = column.__arrow_c_array__()
    chunk = TextChunk.__new__(TextChunk)
    chunk.layout = layout_of(<ArrowSchema*>PyCapsule_GetPointer(schema, "arrow_schema"))
    move_array(<ArrowArray*>PyCapsule_GetPointer(array, "arrow_array"), &chunk.array)
    return [chunk]
