"""Packs a linked tree into a double array, the most visited nodes together at its front."""

from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free, qsort
from libc.string cimport memcpy, memset

from mmtools.kernel.core.memory cimport Buffer, as_bytes, reserve, resized, zeroed
from mmtools.kernel.trie.trie cimport FIRST_ALIGNMENT, LEAF_BASE, MAX_CODE, MAX_NODES, WORD_MASK, TrieNode, make_node

cdef extern from *:
    int __builtin_ctzll(uint64_t) nogil
    int __builtin_clzll(uint64_t) nogil


cdef inline uint64_t bits_at(const Buffer* bitmap, size_t position) noexcept:
    """At least 56 bits from any position."""
    cdef uint64_t bits
    memcpy(&bits, bitmap.data + position // 8, 8)
    return bits >> position % 8


cdef inline void set_bit(Buffer* bitmap, size_t position) noexcept:
    bitmap.data[position // 8] |= 1 << position % 8


cdef int cover(Buffer* bitmap, size_t bits) except -1:
    cdef size_t extra = bits // 4 + 16
    if bitmap.size < bits // 8 + 16:
        reserve(bitmap, extra)
        memset(bitmap.data + bitmap.size, 0, extra)
        bitmap.size += extra
    return 0


cdef int ascending(const void* left, const void* right) noexcept nogil:
    cdef uint64_t a = (<const uint64_t*>left)[0], b = (<const uint64_t*>right)[0]
    return (a > b) - (a < b)


cdef inline size_t size_group(size_t children) noexcept:
    """Each number below 16 is a group of its own, and from there on each power of two starts one."""
    if children < 16:
        return children
    cdef size_t log2 = 63 - __builtin_clzll(children)
    return 16 + (log2 - 4)


cdef class Packer:
    """The slots and bases that are taken so far."""

    cdef Buffer taken_slots, taken_bases, order, child_codes, nodes, values
    cdef size_t code_count, last_base, first_leaf_base
    # Where the last node of about so many children fitted. Searching from 0 would be quadratic.
    cdef size_t resume[64]

    def __dealloc__(self):
        free(self.taken_slots.data)
        free(self.taken_bases.data)
        free(self.order.data)
        free(self.child_codes.data)
        free(self.nodes.data)
        free(self.values.data)

    cdef size_t place(self, const uint32_t* codes, size_t count) except 0:
        """Find and take a base at which all these children fit, trying 56 bases at a time."""
        cdef size_t group = size_group(count)
        cdef size_t base = self.resume[group] - min(self.resume[group], <size_t>512), i
        cdef uint64_t clashes
        while True:
            clashes = bits_at(&self.taken_bases, base) | 0xFFULL << 56
            for i in range(count):
                clashes |= bits_at(&self.taken_slots, base + codes[i])
                if not ~clashes:
                    break
            if ~clashes:
                break
            base += 56
        base += __builtin_ctzll(~clashes)
        self.resume[group] = base
        return self.take(base, codes, count)

    cdef size_t place_aligned(self, const uint32_t* codes, size_t count) except 0:
        """As place, at a multiple of FIRST_ALIGNMENT."""
        cdef size_t group = size_group(count), base = self.resume[group] - min(self.resume[group], <size_t>4096), i
        while True:
            i = 0
            if not bits_at(&self.taken_bases, base) & 1:
                while i < count and not bits_at(&self.taken_slots, base + codes[i]) & 1:
                    i += 1
            if i == count:
                break
            base += FIRST_ALIGNMENT
        self.resume[group] = base
        return self.take(base, codes, count)

    cdef size_t take(self, size_t base, const uint32_t* codes, size_t count) except 0:
        cdef size_t i
        self.take_base(base)
        for i in range(count):
            set_bit(&self.taken_slots, base + codes[i])
        return base

    cdef int take_base(self, size_t base) except -1:
        self.last_base = max(self.last_base, base)
        if base + self.code_count >= MAX_NODES:
            raise OverflowError("too many entries for one trie")
        cover(&self.taken_bases, self.last_base + 2 * self.code_count + 256)
        cover(&self.taken_slots, self.last_base + 2 * self.code_count + 256)
        set_bit(&self.taken_bases, base)
        return 0

    cdef int place_all(self, Branch* tree, size_t count, bint aligns_firsts) except -1:
        cdef uint64_t* order = <uint64_t*>resized(&self.order, count * 8)
        cdef uint32_t* codes = <uint32_t*>resized(&self.child_codes, self.code_count * 4)
        cdef size_t i, k, parents = 0, node, child
        cdef uint32_t frequency_bits
        self.take_base(0)
        self.take_base(LEAF_BASE)
        self.first_leaf_base = FIRST_ALIGNMENT if aligns_firsts else LEAF_BASE
        self.take_base(self.first_leaf_base)
        for i in range(self.code_count):
            set_bit(&self.taken_slots, i)
        for i in range(1, count):
            tree[i].base = LEAF_BASE if tree[i].parent else self.first_leaf_base
            if tree[i].child_count:
                memcpy(&frequency_bits, &tree[i].frequency, 4)  # a positive float sorts as its bits do
                # Aligned bases are scarce, so those nodes choose first: they alone lack the top bit.
                order[parents] = <uint64_t>~frequency_bits << 32 | i
                order[parents] ^= <uint64_t>(aligns_firsts and not tree[i].parent) << 63
                parents += 1
        qsort(order, parents, 8, ascending)
        for i in range(parents):
            node = <uint32_t>order[i]
            child = tree[node].first_child
            for k in range(tree[node].child_count):
                codes[k], child = tree[child].code, tree[child].next_sibling
            if order[i] >> 63:
                if i and not order[i - 1] >> 63:
                    memset(self.resume, 0, sizeof(self.resume))
                tree[node].base = self.place(codes, tree[node].child_count)
            else:
                tree[node].base = self.place_aligned(codes, tree[node].child_count)
        return 0

    cdef int fill(self, const Branch* tree, size_t count) except -1:
        cdef size_t i, slot, size = self.last_base + self.code_count
        cdef TrieNode* nodes = <TrieNode*>resized(&self.nodes, size * sizeof(TrieNode))
        cdef uint32_t* values = <uint32_t*>zeroed(&self.values, size * 4)
        for slot in range(size):
            nodes[slot] = make_node(0, MAX_CODE, 0)
        for slot in range(self.code_count):
            nodes[slot] = make_node(self.first_leaf_base, slot, WORD_MASK)
        for i in range(1, count):
            slot = tree[tree[i].parent].base + tree[i].code
            nodes[slot] = make_node(tree[i].base, tree[i].code, tree[i].rewind_and_mask)
            values[slot] = tree[i].value
        return 0


cdef tuple lay_out(Branch* tree, size_t count, size_t code_count, bint aligns_firsts):
    """Return the bytes of the nodes and of their values."""
    cdef Packer packer = Packer()
    packer.code_count = code_count
    packer.place_all(tree, count, aligns_firsts)
    packer.fill(tree, count)
    return as_bytes(&packer.nodes), as_bytes(&packer.values)
