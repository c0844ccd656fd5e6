"""A worker's memo of the words that it has met. It starts small, and is cleared when it grows past its bound."""

from libc.stdint cimport INT32_MAX, int32_t, uint32_t
from libc.stdlib cimport free
from libc.string cimport memset

from mmtools.kernel.core.block cimport Block, Memo
from mmtools.kernel.core.memory cimport (
    Buffer, Span, append, append_span, contents, pad_with_zeros, reserve_huge_pages, resized, zeroed, zeroed_table,
)
from mmtools.kernel.core.rows cimport LINE_END, ROW_LABELS, add_row
from mmtools.kernel.core.word_table cimport Probe, WordSlot, clear_table, probe_for, slot_with
from mmtools.kernel.methods.lattice.search cimport Chosen
from mmtools.kernel.tagging.offers cimport Offer, Option

cdef enum:
    FIRST_SLOTS = 64
    SLOTS_SHARE = 6  # they may take one part in so many of the memo's bytes
    GROWTH = 8
    LARGE_BUFFER = 100_000  # bytes


cdef size_t memo_size(Block block) noexcept nogil:
    cdef size_t k, size = 0
    for k in range(sizeof(Memo) // sizeof(Buffer)):
        size += (<Buffer*>&block.memo)[k].size
    return size


cdef int make_room(Block block, size_t most_bytes) except -1 nogil:
    """Once a buffer shows that the text is long, it gets room that it will seldom outgrow."""
    cdef Buffer* buffers = <Buffer*>&block.memo
    cdef size_t k
    for k in range(sizeof(Memo) // sizeof(Buffer)):
        if buffers[k].size > LARGE_BUFFER and buffers[k].capacity < most_bytes // 4 and buffers + k != &block.memo.slots:
            reserve_huge_pages(buffers + k, most_bytes // 4)
    return 0


cdef int prepare_memo(Block block, size_t most_bytes) except -1 nogil:
    """Only between blocks can it be cleared, since a block's words have rows in it."""
    cdef size_t k, slot_bytes = max(block.memo.slots.size, (FIRST_SLOTS + 1) * sizeof(Slot))
    cdef Span no_labels[ROW_LABELS]
    if block.memo.slots.size and memo_size(block) <= most_bytes:
        return make_room(block, most_bytes)
    for k in range(sizeof(Memo) // sizeof(Buffer)):
        (<Buffer*>&block.memo)[k].size = 0
    zeroed(&block.memo.slots, slot_bytes)
    zeroed(&block.memo.records, 4)
    clear_table(&block.memo.long_words, 0)
    clear_table(&block.memo.classes, 0)
    clear_table(&block.memo.variants, 0)
    clear_table(&block.memo.settings, 0)
    memset(no_labels, 0, sizeof(no_labels))
    for k in range(LINE_END + 1):
        add_row(block, no_labels, 0, 0, 0)
    block.used_slots = 0
    block.memo_clearings += 1
    return 0


cdef Py_ssize_t find_class(Block block, size_t count) except -1 nogil:
    """Of the options on offer. What all their costs have in common does not bear on the choice."""
    cdef const Option* offered = <const Option*>block.scratch.offered_options.data
    cdef Option* options = <Option*>resized(&block.scratch.long_key, (count + 1) * sizeof(Option))
    cdef int32_t least = INT32_MAX
    cdef size_t k
    for k in range(count):
        least = min(least, offered[k].cost)
    options[0] = Option(0, 0, count)
    for k in range(count):
        options[k + 1] = Option(offered[k].left_id, offered[k].right_id, offered[k].cost - least)
    cdef Probe probe = probe_for(contents(&block.scratch.long_key))
    return slot_with(&block.memo.classes, &probe).place // sizeof(Option)


cdef int add_record(Block block, const Offer* offer, Known* known) except -1 nogil:
    cdef Buffer* records = &block.memo.records
    cdef size_t k, count = block.scratch.offered_tokens.size // 4, place = records.size // 4
    cdef Record record = Record(find_class(block, count), count, offer.piece_count, offer.has_own_lemma)
    cdef Chosen piece
    if place >> 32:
        with gil:
            raise MemoryError("the different words of one line take more than 16 GiB")
    append(records, &record, sizeof(record))
    append_span(records, contents(&block.scratch.offered_tokens))
    pad_with_zeros(records, records.size + 4 * count)
    for k in range(offer.piece_count):
        piece = (<const Chosen*>block.scratch.offered_pieces.data)[k]
        piece.start -= block.offsets[offer.word.start]
        piece.end -= block.offsets[offer.word.start]
        append(records, &piece, sizeof(piece))
    known[0] = known_by(block, place)
    return 0


cdef int enlarge_slots(Block block, size_t count) except -1 nogil:
    cdef Buffer old = block.memo.slots, larger = Buffer(NULL, 0, 0)
    cdef const Slot* old_slots = slots_of(block)
    cdef size_t k, old_count = slot_mask(block) + 1
    zeroed_table(&larger, (count + 1) * sizeof(Slot))
    block.memo.slots = larger
    for k in range(old_count):
        if old_slots[k].key.high:
            slot_for(slots_of(block), count - 1, old_slots[k].key, hash_of(old_slots[k].key))[0] = old_slots[k]
    free(old.data)
    return 0


cdef int add_slot(Block block, Slot slot, size_t most_bytes) except -1 nogil:
    """The others may move, or be forgotten."""
    cdef size_t count = slot_mask(block) + 1
    if 4 * block.used_slots > count and GROWTH * count * sizeof(Slot) * SLOTS_SHARE <= most_bytes:
        enlarge_slots(block, GROWTH * count)
    elif 10 * block.used_slots > 7 * count:
        zeroed(&block.memo.slots, block.memo.slots.size)
        block.used_slots = 0
    slot_for(slots_of(block), slot_mask(block), slot.key, hash_of(slot.key))[0] = slot
    block.used_slots += 1
    return 0


cdef WordSlot* long_word(Block block, Span text, uint32_t kept) except NULL nogil:
    """Its value is the record of a word that has no Key, or that comes with the lattice's choice."""
    cdef Buffer* key = &block.scratch.long_key
    key.size = 0
    append(key, &kept, 4)
    append_span(key, text)
    cdef Probe probe = probe_for(contents(key))
    return slot_with(&block.memo.long_words, &probe)
