"""Shows Python what a reader finds in each line, so that learners and scorers read as the filters do."""

from libc.stdint cimport uint8_t

from mmtools.kernel.core.block cimport CUT, FEATURES, Block, LabelText, text_of_label
from mmtools.kernel.core.memory cimport OwnedBuffer, Span
from mmtools.kernel.formats.base cimport BadLine, Reader, fault_name


cdef list pieces_of(Block block):
    """The text, divided at its breaks, with the features of each piece or None."""
    cdef size_t start = 0, end, size = block.text.size - 1
    cdef list pieces = []
    cdef dict features = features_by_byte(block)
    for end in range(1 if block.has_breaks else size, size + 1):
        if end == size or (end < block.breaks.size and block.breaks.data[end] & CUT):
            pieces.append(((<char*>block.text.data)[start:end], features.get(start)))
            start = end
    return pieces


cdef dict features_by_byte(Block block):
    cdef const LabelText* labels = <const LabelText*>block.label_list.data
    cdef size_t k
    return {
        labels[k].byte: (<char*>text_of_label(block, labels + k).data)[:labels[k].size]
        for k in range(block.label_list.size // sizeof(LabelText)) if labels[k].label == FEATURES
    }


def parse_lines(bytes lines not None, Reader reader not None):
    """For each record, how many lines precede it, and a list of (text, features) or the name of its fault."""
    cdef Block block = Block()
    cdef OwnedBuffer bad_lines = OwnedBuffer()
    cdef const uint8_t* data = lines
    cdef size_t start = 0, end, number = 0
    cdef list results = []
    while start < len(lines):
        end = start + reader.record_size(data + start, len(lines) - start)
        block.clear()
        bad_lines.buffer.size = 0
        reader.read(block, data + start, end - start, &bad_lines.buffer)
        if bad_lines.buffer.size:
            results.append((number, fault_name((<BadLine*>bad_lines.buffer.data).fault)))
        else:
            results.append((number, pieces_of(block)))
        number += lines.count(b"\n", start, end)
        start = end
    return results
