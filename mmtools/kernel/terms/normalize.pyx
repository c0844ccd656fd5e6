"""Lower case and NFKC. Python's own are the judges, and are asked once for each word that could change."""

from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.characters cimport read_point
from mmtools.kernel.core.memory cimport Buffer, Span, append_span, span_of
from mmtools.kernel.core.word_table cimport Probe, WordSlot, WordTable, clear_table, probe_for, slot_with

cdef enum:
    MOST_REMEMBERED = 1 << 22  # bytes of words and their normal forms


def normalized(str text, bint lower, bint nfkc):
    """The normal form of a word."""
    if nfkc:
        import unicodedata

        compatible = unicodedata.normalize("NFKC", text)
        # The normal form of a mark such as ゛ starts with a space, which would divide the term.
        text = compatible if " " in text else compatible.replace(" ", "")
    return text.lower() if lower else text


cdef bint may_change(Span text) noexcept nogil:
    cdef size_t place = 0
    cdef uint32_t point
    while place < text.size:
        place += read_point(text.data + place, &point)
        if not is_stable(point):
            return True
    return False


cdef int ask_python(Span text, int steps, Buffer* answers) except -1 with gil:
    word = (<char*>text.data)[:text.size].decode("utf-8", "surrogateescape")
    cdef bytes answer = normalized(word, steps & LOWER, steps & NFKC).encode("utf-8", "surrogateescape")
    return append_span(answers, span_of(answer))


cdef int normalize(Block block, Span* text, int steps) except -1 nogil:
    """The result holds until the next call. The text must lie in a Buffer, and a block is always given the same steps."""
    cdef WordTable* known = &block.scratch.normal_forms
    cdef Buffer* answers = &block.scratch.normal_text
    cdef Probe probe = probe_for(text[0])
    if not known.slots.size or known.text.size + answers.size + known.slots.size // 4 > MOST_REMEMBERED:
        clear_table(known, 0)
        answers.size = 0
    cdef WordSlot* slot = slot_with(known, &probe)
    if not slot.note:
        slot.value = answers.size
        ask_python(text[0], steps, answers)
        slot.note = answers.size - slot.value
    text[0] = Span(answers.data + slot.value, slot.note)
    return 0
