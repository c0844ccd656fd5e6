"""Hands columns to another library. They own their memory and refer to no Python object, so any thread may release them."""

cimport cython
from cpython.pycapsule cimport PyCapsule_GetPointer, PyCapsule_New
from libc.errno cimport ENOMEM
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memset

from mmtools.kernel.arrow.abi cimport NULLABLE, ArrowArray, ArrowArrayStream, ArrowSchema, move_array, release_array
from mmtools.kernel.core.memory cimport Buffer

cdef enum:
    MOST_LEVELS = 3

cdef struct ArrayMemory:
    void* buffers[3]
    ArrowArray child
    ArrowArray* children

cdef struct SchemaMemory:
    ArrowSchema child
    ArrowSchema* children

cdef struct StreamMemory:
    const char* formats[MOST_LEVELS + 1]  # from the outside in, and then NULL
    ArrowArray* chunks
    size_t count
    size_t taken


cdef void release_own_array(ArrowArray* array) noexcept nogil:
    cdef ArrayMemory* memory = <ArrayMemory*>array.private_data
    cdef size_t k
    release_array(&memory.child)
    for k in range(3):
        free(memory.buffers[k])
    free(memory)
    array.release = NULL


cdef void* taken(Buffer* buffer) noexcept nogil:
    """Its memory, without the spare room. It is left empty."""
    cdef void* data = realloc(buffer.data, buffer.size + 1)
    data, buffer[0] = buffer.data if data == NULL else data, Buffer(NULL, 0, 0)
    return data


@cython.final
cdef class ResultChunk:
    """It is built from the inside out."""

    def __dealloc__(self):
        release_array(&self.array)

    cdef int wrap(self, size_t length, Buffer* first, Buffer* second) except -1 nogil:
        """Become an array with these buffers, whose child is the array so far. `second` may be NULL."""
        cdef ArrayMemory* memory = <ArrayMemory*>calloc(1, sizeof(ArrayMemory))
        if memory == NULL:
            with gil:
                raise MemoryError
        move_array(&self.array, &memory.child)
        memory.buffers[1], memory.buffers[2], memory.children = taken(first), NULL if second == NULL else taken(second), &memory.child
        self.array = ArrowArray(
            length, 0, 0, 2 + (second != NULL), memory.child.release != NULL, <const void**>memory.buffers, &memory.children, NULL,
            release_own_array, memory
        )
        return 0

    cdef void set_nulls(self, Buffer* validity, size_t count) noexcept nogil:
        (<ArrayMemory*>self.array.private_data).buffers[0], self.array.null_count = taken(validity), count


cdef void release_own_schema(ArrowSchema* schema) noexcept nogil:
    cdef SchemaMemory* memory = <SchemaMemory*>schema.private_data
    if memory.child.release != NULL:
        memory.child.release(&memory.child)
    free(memory)
    schema.release = NULL


cdef int make_schema(const char** formats, const char* name, ArrowSchema* schema) noexcept nogil:
    cdef SchemaMemory* memory = <SchemaMemory*>calloc(1, sizeof(SchemaMemory))
    if memory == NULL or formats[1] != NULL and make_schema(formats + 1, "item", &memory.child):
        free(memory)
        return ENOMEM
    memory.children = &memory.child
    schema[0] = ArrowSchema(formats[0], name, NULL, NULLABLE, formats[1] != NULL, &memory.children, NULL, release_own_schema, memory)
    return 0


cdef int get_schema(ArrowArrayStream* stream, ArrowSchema* schema) noexcept nogil:
    return make_schema((<StreamMemory*>stream.private_data).formats, "", schema)


cdef int get_next(ArrowArrayStream* stream, ArrowArray* array) noexcept nogil:
    cdef StreamMemory* memory = <StreamMemory*>stream.private_data
    memset(array, 0, sizeof(ArrowArray))
    if memory.taken < memory.count:
        move_array(memory.chunks + memory.taken, array)
        memory.taken += 1
    return 0


cdef const char* get_last_error(ArrowArrayStream* stream) noexcept nogil:
    return NULL


cdef void release_own_stream(ArrowArrayStream* stream) noexcept nogil:
    cdef StreamMemory* memory = <StreamMemory*>stream.private_data
    cdef size_t k
    for k in range(memory.taken, memory.count):
        release_array(memory.chunks + k)
    free(memory)
    stream.release = NULL


cdef void drop_capsule(capsule) noexcept:
    cdef ArrowArrayStream* stream = <ArrowArrayStream*>PyCapsule_GetPointer(capsule, "arrow_array_stream")
    if stream.release != NULL:
        stream.release(stream)
    free(stream)


cdef const char* lasting_format(str text) except NULL:
    if text == "+l":
        return "+l"
    if text == "u":
        return "u"
    if text == "i":
        return "i"
    raise ValueError(f"no result has the format {text}")


@cython.final
cdef class ResultColumn:
    """`formats` are Arrow's, from the outside in. It can be read once, since the reader takes over its chunks."""

    cdef list chunks
    cdef tuple formats

    def __init__(self, formats, chunks):
        self.formats, self.chunks = tuple(formats)[:MOST_LEVELS], list(chunks)

    def __arrow_c_stream__(self, requested_schema=None):
        if self.chunks is None:
            raise ValueError("the column has been read already")
        cdef ArrowArrayStream* stream = <ArrowArrayStream*>calloc(1, sizeof(ArrowArrayStream))
        cdef StreamMemory* memory = <StreamMemory*>calloc(1, sizeof(StreamMemory) + len(self.chunks) * sizeof(ArrowArray))
        cdef ResultChunk chunk
        if stream == NULL or memory == NULL:
            free(stream)
            free(memory)
            raise MemoryError
        memory.chunks = <ArrowArray*>(memory + 1)
        stream[0] = ArrowArrayStream(get_schema, get_next, get_last_error, release_own_stream, memory)
        capsule = PyCapsule_New(stream, "arrow_array_stream", drop_capsule)
        for level, text in enumerate(self.formats):
            memory.formats[level] = lasting_format(text)
        chunks, self.chunks = self.chunks, None
        for chunk in chunks:
            move_array(&chunk.array, memory.chunks + memory.count)
            memory.count += 1
        return capsule
