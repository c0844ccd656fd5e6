cimport cython
from libc.stdint cimport uint32_t, uint64_t

from mmtools.kernel.core.block cimport Block, Word
from mmtools.kernel.core.memory cimport Buffer, Span
from mmtools.kernel.trie.trie cimport Trie

cdef enum:
    WHAT_SIGN = 0x4F55   # 何
    MONTH_SIGN = 0x6708  # 月

cdef struct Numeral:  # as it has been read
    Buffer* reading
    size_t last_part  # where that starts in the reading
    uint32_t ending   # the character for it in the table of counters
    uint64_t value    # if it is under 100; else NO_VALUE

cdef struct Counted:  # how a numeral and its counter are read together
    Span numeral  # in the place of its last part, or of all if `is_whole`; or empty
    Span counter  # empty if the word is no counter
    bint is_whole


@cython.final
cdef class Numerals:
    cdef Trie counters
    cdef bytes readings
    cdef Span text

    cdef Counted counted(self, Block block, const Numeral* numeral, Word word, Word counter) noexcept nogil

cdef int read_numeral(Block block, Word word, Numeral* numeral) except -1 nogil
cdef int change_sound(Numeral* numeral, Counted counted) except -1 nogil
