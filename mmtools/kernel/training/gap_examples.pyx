"""Text as training examples for the gap tagger: a row for each atom that is no white space."""

from libc.stdint cimport uint64_t

from mmtools.kernel.core.atoms cimport KEEP_RUNS, decode
from mmtools.kernel.core.block cimport Block, is_white, starts_word, stretch_end
from mmtools.kernel.core.memory cimport Buffer, OwnedBuffer, View, append, as_bytes
from mmtools.kernel.core.stage cimport Stage
from mmtools.kernel.formats.base cimport Reader
from mmtools.kernel.methods.gap.features cimport TEMPLATES, GapFeatures, Stretch, features_at
from mmtools.kernel.methods.method cimport Method

from mmtools.kernel.formats.read_text import TextReader
from mmtools.kernel.stages.cutting import GivenWords


cdef Block decoded(lines, bint has_words):
    cdef Block block = Block()
    cdef View view = View(lines)
    (<Reader>TextReader(has_words)).read(block, view.data, view.size, NULL)
    if has_words:
        (<Stage>GivenWords()).apply(block)
    else:
        decode(block, KEEP_RUNS)
    return block


cdef bytes word_starts(Block block):
    cdef size_t atom
    return bytes([starts_word(block, atom) for atom in range(block.count) if not is_white(block.keys[atom])])


def given_starts(lines):
    """1 for each row at which a word of the segmented lines starts."""
    return word_starts(decoded(lines, True))


def found_starts(lines, Method method not None):
    """1 for each row of the raw lines at which the method starts a word."""
    cdef Block block = decoded(lines, False)
    method.cut(block, 0, block.count)
    return word_starts(block)


def feature_rows(lines, bint has_words, GapFeatures features not None):
    """The 64-bit keys of each row's features."""
    cdef Block block = decoded(lines, has_words)
    cdef OwnedBuffer result = OwnedBuffer()
    cdef Buffer* rows = &result.buffer
    cdef uint64_t keys[TEMPLATES]
    cdef size_t start = 0, end, i
    cdef Stretch stretch
    features.trie.encode(block, 0, block.count, block.codes)
    while start < block.count:
        end = stretch_end(block, start, block.count)
        features.survey(block, start, end, &stretch)
        for i in range(end - start):
            features_at(&stretch, i, keys)
            append(rows, keys, sizeof(keys))
        start = end + 1
    return as_bytes(rows)
