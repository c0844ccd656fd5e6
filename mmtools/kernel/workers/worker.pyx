"""What the workers share."""

from cpython.ref cimport PyObject

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.stage cimport Stage


cdef class Worker:
    """Holds stages and the memory for running them, and serves one thread at a time."""

    def __init__(self, stages):
        cdef Stage stage
        self.block, self.held_stages = Block(), tuple(stages)
        if len(self.held_stages) > MAX_STAGES:
            raise ValueError("too many stages")
        self.is_local = bool(self.held_stages)
        for stage in self.held_stages:
            self.is_local &= stage.is_local
            self.stages[self.stage_count] = <PyObject*>stage
            self.stage_count += 1

    cdef int apply_stages(self) except -1 nogil:
        cdef size_t i
        for i in range(self.stage_count):
            (<Stage>self.stages[i]).apply(self.block)
            self.block.index_labels()
        return 0
