"""A double-array trie over atoms, read in place from a model's sections."""

cimport cython
from libc.stdint cimport uint16_t, uint32_t, uint64_t, uint8_t
from libc.string cimport memcpy

from mmtools.kernel.core.atoms cimport KEEP_RUNS, decode
from mmtools.kernel.core.bitmap cimport list_bits
from mmtools.kernel.core.block cimport NEWLINE, Block, compound
from mmtools.kernel.core.characters cimport CODE_POINTS
from mmtools.kernel.core.memory cimport Span, View, __builtin_prefetch, append
from mmtools.kernel.core.vector cimport has_vectors, rare_keys
from mmtools.kernel.trie.spelled cimport MOST_SPELLINGS, Spelling, find_values

cdef enum:
    BATCH = 1024


cdef inline uint64_t rare_key(Block block, size_t atom) noexcept nogil:
    return block.keys[atom] if block.keys[atom] < CODE_POINTS else compound(block, block.keys[atom]).hash


@cython.final
cdef class Trie:
    """Checks once that no walk can leave the array, so that the loops need not."""

    def __init__(self, alphabet, nodes, values, rules, *, bint is_trusted=False):
        cdef View letters = View(alphabet), array = View(nodes), numbers = View(values), records = View(rules)
        cdef size_t i, node_count = array.size // sizeof(TrieNode)
        cdef uint32_t last_code = 0, high_halves = 0
        self.held_sections = [letters, array, numbers, records]
        if letters.size < 0x40000 + sizeof(RareCodeSlot) or numbers.size != node_count * 4:
            raise ValueError("the trie's parts differ in size")
        self.plane_codes = <const uint32_t*>letters.data
        self.slots = <const RareCodeSlot*>(letters.data + 0x40000)
        self.slot_count = (letters.size - 0x40000) // sizeof(RareCodeSlot)
        self.nodes, self.values = <const TrieNode*>array.data, <const uint32_t*>numbers.data
        self.node_count = node_count
        self.rules, self.rules_size = records.data, records.size
        if is_trusted:
            return
        for i in range(0x10000):
            last_code = max(last_code, self.plane_codes[i])
        for i in range(self.slot_count):
            last_code = max(last_code, <uint32_t>self.slots[i].code)
        for i in range(node_count):
            high_halves = max(high_halves, <uint32_t>(self.nodes[i] >> 32))
        if base_of(<TrieNode>high_halves << 32) + last_code >= node_count:
            raise ValueError("the trie points outside itself")

    def count_entries(self, lines):
        """How many of these lines are an entry."""
        cdef Block block = Block()
        cdef View view = View(lines)
        cdef size_t start = 0, end, count = 0
        append(&block.text, view.data, view.size)
        decode(block, KEEP_RUNS)
        self.encode(block, 0, block.count, block.codes)
        for end in range(block.count):
            if block.keys[end] == NEWLINE:
                count += self.find(block.codes, start, end) != 0
                start = end + 1
        return count

    def values_of(self, words, *, bint at_once):
        """Of the entries that have just these code points. The tests hold the two searches equal."""
        cdef bytes text = b"".join([word + b"\n" for word in words]) + bytes(8)
        cdef const uint8_t* data = text
        cdef Spelling spellings[MOST_SPELLINGS]
        cdef uint32_t values[MOST_SPELLINGS]
        cdef size_t k, place = 0, count = len(words)
        if count > MOST_SPELLINGS or not all(words):
            raise ValueError("too many words, or an empty one")
        for k in range(count):
            spellings[k] = Spelling(place, place + len(words[k]), 0, 0)
            values[k] = 0 if at_once else value_spelled(self, Span(data + place, len(words[k])))
            place = spellings[k].end + 1
        if at_once:
            find_values(self, data, spellings, count, values)
        return [values[k] for k in range(count)]

    cdef uint32_t rare_code(self, uint64_t key) noexcept nogil:
        cdef size_t slot = slot_for(key, self.slot_count), _
        for _ in range(self.slot_count):
            if self.slots[slot].key == key or not self.slots[slot].code:
                return <uint32_t>self.slots[slot].code
            slot = (slot + 1) & (self.slot_count - 1)
        return 0

    cdef void encode(self, Block block, size_t start, size_t end, uint32_t* codes) noexcept nogil:
        """Fill codes[start:end]. An atom that no entry has gets 0."""
        cdef const uint32_t* keys = block.keys
        cdef const uint32_t* plane_codes = self.plane_codes
        cdef uint32_t rare[BATCH + 4]
        cdef size_t k, stop, count
        while start < end:
            stop = min(end, start + BATCH)
            count = self.fetch_rare(block, start, stop, rare)
            for k in range(start, stop):
                codes[k] = plane_codes[<uint16_t>keys[k]]
            for k in range(count):
                codes[rare[k]] = self.rare_code(rare_key(block, rare[k]))
            start = stop

    cdef void encode_with_bases(self, Block block, size_t start, size_t end, const uint32_t* firsts) noexcept nogil:
        """As encode, but block.codes gets code_with_base, which `firsts` has for each key of the BMP."""
        cdef const uint32_t* keys = block.keys
        cdef uint32_t* codes = block.codes
        cdef uint32_t rare[BATCH + 4]
        cdef size_t k, stop, count
        while start < end:
            stop = min(end, start + BATCH)
            count = self.fetch_rare(block, start, stop, rare)
            for k in range(start, stop):
                codes[k] = firsts[<uint16_t>keys[k]]
            for k in range(count):
                codes[rare[k]] = code_with_base(self.nodes[self.rare_code(rare_key(block, rare[k]))])
            start = stop

    cdef inline size_t fetch_rare(self, Block block, size_t start, size_t end, uint32_t* atoms) noexcept nogil:
        """List the atoms whose keys are beyond the BMP, and ask for their slots. Return how many they are."""
        cdef size_t k, count = 0
        while has_vectors and start < end:
            count += list_bits(rare_keys(block.keys + start) & ~0ULL >> 64 - min(end - start, <size_t>64), start, atoms + count)
            start += 64
        for k in range(start, end):
            atoms[count] = k
            count += block.keys[k] > 0xFFFF
        for k in range(count):
            __builtin_prefetch(self.slots + slot_for(rare_key(block, atoms[k]), self.slot_count))
        return count

    cdef TrieEntry entry(self, size_t index) noexcept nogil:
        """A rule's record is the number of its cuts, the cuts, and its value."""
        cdef TrieEntry entry = TrieEntry(NULL, 0, self.values[index])
        cdef size_t place = entry.value & ~RULE
        if entry.value & RULE:
            entry.value = 0
            if place < self.rules_size and place + self.rules[place] + 5 <= self.rules_size:
                entry.cuts, entry.cut_count = self.rules + place + 1, self.rules[place]
                memcpy(&entry.value, entry.cuts + entry.cut_count, 4)
        return entry

    cdef size_t find(self, const uint32_t* codes, size_t start, size_t end) noexcept nogil:
        """The node of the entry that spells exactly this span, or 0."""
        cdef Walk walk = walk_from(self, codes, start, end)
        while next_entry(&walk):
            if walk.end == end:
                return walk.index
        return 0
