"""Words as Python strings with one character for each atom, for learners to slice and search."""

from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.stdint cimport uint32_t, uint8_t
from libc.stdlib cimport free

from mmtools.kernel.core.atoms cimport KEEP_RUNS, cuts_from_breaks, decode
from mmtools.kernel.core.block cimport NEWLINE, Block, atom_kind, compound, is_white, starts_word
from mmtools.kernel.core.characters cimport CODE_POINTS, DIGIT, LATIN, Kind
from mmtools.kernel.core.memory cimport Buffer, View, append, append_byte, as_bytes
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.formats.base cimport Reader

from mmtools.kernel.formats.read_text import TextReader
from mmtools.kernel.stages.cutting import GivenWords

cdef enum:
    # Unicode assigns nothing in planes 4 to 13.
    FIRST_SYMBOL = 0x40000
    SYMBOLS_END = 0xE0000


cdef class Symbols:
    """Gives equal atoms the same symbol, in every text that it reads."""

    cdef dict symbols_by_hash
    cdef Block block
    cdef Buffer symbols, cuts, offsets

    def __cinit__(self):
        self.symbols_by_hash, self.block = {}, Block()

    def __dealloc__(self):
        free(self.symbols.data)
        free(self.cuts.data)
        free(self.offsets.data)

    cdef uint32_t symbol(self, uint32_t key) except? 0:
        if key < FIRST_SYMBOL or SYMBOLS_END <= key < CODE_POINTS:
            return NEWLINE if is_white(key) else key
        identity = key if key < CODE_POINTS else compound(self.block, key).hash
        if FIRST_SYMBOL + len(self.symbols_by_hash) >= SYMBOLS_END:
            raise OverflowError("too many different Latin words and numbers")
        return self.symbols_by_hash.setdefault(identity, FIRST_SYMBOL + len(self.symbols_by_hash))

    cdef int add(self, uint32_t symbol, uint8_t cut, uint32_t offset) except -1:
        append(&self.symbols, &symbol, 4)
        append(&self.offsets, &offset, 4)
        return append_byte(&self.cuts, cut)

    def read(self, words, bint runs_across_cuts=False):
        """Return the symbols, a byte for each that is 1 at a cut, their offsets, and the text of those.

        `words` are lines as mm-segment writes them. White space becomes LF. So does a cut between two
        letters or two digits, which is a space that a segmenter dropped, unless `runs_across_cuts`.
        """
        cdef Block block = self.block
        cdef View view = View(words)
        cdef Stage given_words = GivenWords()
        cdef size_t atom
        cdef Kind kind
        block.clear()
        self.symbols.size = self.cuts.size = self.offsets.size = 0
        (<Reader>TextReader(True)).read(block, view.data, view.size, NULL)
        if runs_across_cuts:
            block.has_breaks = False
            decode(block, KEEP_RUNS)
            cuts_from_breaks(block)
        else:
            given_words.apply(block)
        for atom in range(block.count):
            kind = atom_kind(block, atom)
            if atom and block.cuts[atom] and kind in (LATIN, DIGIT) and atom_kind(block, atom - 1) == kind:
                self.add(NEWLINE, 1, block.offsets[atom])
            self.add(self.symbol(block.keys[atom]), starts_word(block, atom), block.offsets[atom])
        symbols = PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, self.symbols.data, self.cuts.size)
        return symbols, as_bytes(&self.cuts), as_bytes(&self.offsets), as_bytes(&block.text)
