"""Converts a very long line a window at a time, so that its atoms stay in the cache and take little memory.

The stages must be local: they cut alike from any seam on, given a little context before it and the
longest entry after it. So windows overlap by that much, and each writes only its middle.
"""

from mmtools.kernel.core.block cimport CUT, IN_RULE, Block, atom_kind, is_white
from mmtools.kernel.core.characters cimport HAN, HIRAGANA, continues
from mmtools.kernel.core.memory cimport Buffer, Span, append, append_byte, invariant
from mmtools.kernel.formats.base cimport Writer
from mmtools.kernel.trie.trie cimport MAX_ENTRY
from mmtools.kernel.workers.worker cimport BLOCK_BYTES, Worker

cdef enum:
    CONTEXT_BEFORE = 16  # atoms; more than the ngram method looks at
    CONTEXT_AFTER = MAX_ENTRY + 16


cdef inline bint is_seam(Block block, size_t atom) noexcept nogil:
    """Does an entry start here, at a place that merging never joins?"""
    if is_white(block.keys[atom]) or block.cuts[atom] & (CUT | IN_RULE) != CUT:
        return False
    return is_white(block.keys[atom - 1]) or atom_kind(block, atom - 1) in (HAN, HIRAGANA)


cdef size_t seam_before(Block block, size_t atom, size_t distance) noexcept nogil:
    """The last that is at least so far before the atom, or 0."""
    atom -= min(atom, distance)
    while atom and not is_seam(block, atom):
        atom -= 1
    return atom


cdef int convert_in_windows(Worker worker, Span text, Writer writer, Buffer* output) except -1 nogil:
    cdef size_t start = 0, width = BLOCK_BYTES, end, first_atom = 0, last_atom, next_start
    while True:
        end = min(start + width, text.size)
        while end < text.size and continues(text.data[end]):
            end += 1
        worker.block.clear()
        worker.block.starts_inside_line = start > 0
        append(&worker.block.text, text.data + start, end - start)
        if end < text.size:
            append_byte(&worker.block.text, b"\n")
        worker.apply_stages()
        if end == text.size:
            return writer.write_part(worker.block, first_atom, worker.block.count, output)
        last_atom = seam_before(worker.block, worker.block.count, CONTEXT_AFTER)
        next_start = seam_before(worker.block, last_atom, CONTEXT_BEFORE)
        if next_start <= first_atom:
            width *= 2
            continue
        invariant(first_atom == 0 or is_seam(worker.block, first_atom), "two windows agree on their seam")
        start += worker.block.offsets[next_start]
        writer.write_part(worker.block, first_atom, last_atom, output)
        first_atom, width = last_atom - next_start, BLOCK_BYTES
