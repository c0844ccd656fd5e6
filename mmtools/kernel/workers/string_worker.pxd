from mmtools.kernel.core.block cimport Label
from mmtools.kernel.terms.term cimport TermCursor
from mmtools.kernel.workers.row_strings cimport RowStrings
from mmtools.kernel.workers.worker cimport Worker


cdef class StringWorker(Worker):
    cdef RowStrings strings

    cdef int add_text(self, text) except -1
    cdef int analyse(self, text) except -1
    cdef RowStrings tag(self, text)
    cdef list words_of(self, text, TermCursor* cursor, size_t end_byte, bint with_spaces)
    cdef list words(self, text, bint with_spaces)
    cdef list batch(self, texts)
    cdef int finish_batch(self, list ends, list results) except -1
    cdef list tokens(self, text)
    cdef object label(self, Label label, const TermCursor* cursor)
    cdef list weighted(self, text)


cdef class WorkerPool:
    cdef tuple stages
    cdef list idle

    cdef StringWorker borrow(self)
    cdef object give_back(self, StringWorker worker, result)
