from mmtools.kernel.core.memory cimport Buffer, Span
from mmtools.kernel.formats.base cimport Writer
from mmtools.kernel.workers.worker cimport Worker


cdef int convert_in_windows(Worker worker, Span text, Writer writer, Buffer* output) except -1 nogil
