"""Entries to an alphabet and a tree, which double_array packs."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uint32_t, uint64_t, uint8_t
from libc.stdlib cimport free

from mmtools.kernel.core.atoms cimport KEEP_RUNS, cuts_from_breaks, decode
from mmtools.kernel.core.block cimport CUT, NEWLINE, Block, compound
from mmtools.kernel.core.characters cimport CODE_POINTS, read_point
from mmtools.kernel.core.memory cimport Buffer, View, append, append_byte, as_bytes, invariant, resized, zeroed
from mmtools.kernel.trie.double_array cimport Branch, lay_out
from mmtools.kernel.trie.trie cimport (
    LONG_RULE, MAX_CODE, MAX_ENTRY, MAX_NODES, REWIND_SHIFT, RULE, WORD_MASK, RareCodeSlot, slot_for,
)

MOST_NODES = MAX_NODES


cdef size_t table_size(size_t items) noexcept:
    cdef size_t size = 1
    while size < 2 * items + 1:
        size *= 2
    return size


cdef class Builder:
    """Branches carry a provisional code, by first appearance, until all are known."""

    cdef Block block
    cdef Buffer tree, edges, rules, plane_codes, alphabet
    cdef dict rare_codes
    cdef dict rule_places  # rules with the same cuts share a record
    cdef list letters  # by provisional code, its key
    cdef size_t count
    cdef const uint32_t* values
    cdef const float* frequencies

    def __dealloc__(self):
        free(self.tree.data)
        free(self.edges.data)
        free(self.rules.data)
        free(self.plane_codes.data)
        free(self.alphabet.data)

    cdef int load(self, View entries) except -1:
        cdef Block block = self.block
        cdef size_t i, size = 0
        block.clear()
        resized(&block.text, entries.size)
        block.extend_breaks()
        for i in range(entries.size):
            if entries.data[i] == b"\t":
                block.breaks.data[size] = CUT
            else:
                block.text.data[size] = entries.data[i]
                size += 1
        block.text.size = size
        block.has_breaks = False  # a rule's cut inside a run is left out, and the run kept
        return 0

    cdef int decode_points(self) except -1:
        cdef Block block = self.block
        cdef size_t position = 0
        block.reserve_atoms()
        while position < block.text.size:
            block.offsets[block.count] = position
            position += read_point(block.text.data + position, block.keys + block.count)
            block.count += 1
        return 0

    cdef uint32_t code_for(self, uint64_t key) except 0:
        cdef uint32_t* plane_codes = <uint32_t*>self.plane_codes.data
        cdef uint32_t code = plane_codes[key] if key < 0x10000 else self.rare_codes.get(key, 0)
        if code:
            return code
        code = len(self.letters)
        if code >= MAX_CODE:
            raise OverflowError("too many different characters and runs for one trie")
        self.letters.append(key)
        if key < 0x10000:
            plane_codes[key] = code
        else:
            self.rare_codes[key] = code
        return code

    cdef uint32_t child(self, uint32_t parent, uint32_t code) noexcept:
        cdef Branch* tree = <Branch*>self.tree.data
        cdef uint32_t* edges = <uint32_t*>self.edges.data
        cdef size_t slots = self.edges.size // 4, slot = slot_for(<uint64_t>parent << 21 | code, slots)
        while edges[slot]:
            if tree[edges[slot]].parent == parent and tree[edges[slot]].code == code:
                return edges[slot]
            slot = (slot + 1) & (slots - 1)
        invariant((self.count + 1) * sizeof(Branch) <= self.tree.size, "a branch has room")
        edges[slot] = self.count
        tree[self.count] = Branch(parent, code, 0, tree[parent].first_child, 0, 0, 0, 0, 0)
        tree[parent].first_child = self.count
        tree[parent].child_count += 1
        self.count += 1
        return edges[slot]

    cdef int add_entry(self, size_t start, size_t end, uint32_t value, float frequency) except -1:
        cdef uint8_t cuts[MAX_ENTRY]
        cdef uint32_t node = 0, key, mask = WORD_MASK
        cdef size_t atom, cut_count = 0
        cdef Branch* branch
        for atom in range(start, end):
            key = self.block.keys[atom]
            node = self.child(node, self.code_for(key if key < CODE_POINTS else compound(self.block, key).hash))
            if atom > start and self.block.cuts[atom]:
                cuts[cut_count] = atom - start
                cut_count += 1
                mask |= 1 << min(end - atom, <size_t>8)
        branch = <Branch*>self.tree.data + node
        branch.rewind_and_mask = mask if mask < 256 else LONG_RULE
        branch.value, branch.frequency = value, max(branch.frequency, frequency)
        if cut_count:
            record = PyBytes_FromStringAndSize(<char*>cuts, cut_count), value
            if record not in self.rule_places:
                self.rule_places[record] = self.rules.size
                append_byte(&self.rules, cut_count)
                append(&self.rules, cuts, cut_count)
                append(&self.rules, &value, 4)
            branch.value = RULE | <uint32_t>self.rule_places[record]
        return 0

    cdef int add_entries(self, bint only_with_runs) except -1:
        cdef size_t atom, start = 0, entry = 0
        cdef bint has_run = False
        cuts_from_breaks(self.block)
        for atom in range(self.block.count):
            has_run |= self.block.keys[atom] >= CODE_POINTS
            if self.block.keys[atom] == NEWLINE:
                if 0 < atom - start <= MAX_ENTRY and (has_run or not only_with_runs):
                    self.add_entry(start, atom, self.values[entry], self.frequencies[entry])
                start, entry, has_run = atom + 1, entry + 1, False
        return 0

    cdef list codes_by_frequency(self):
        """Give the commonest atoms the smallest codes, so that busy children are neighbours."""
        cdef Branch* tree = <Branch*>self.tree.data
        cdef double* totals = <double*>zeroed(&self.edges, len(self.letters) * sizeof(double))
        cdef size_t i
        for i in range(self.count - 1, 0, -1):
            tree[tree[i].parent].frequency += tree[i].frequency
            totals[tree[i].code] += tree[i].frequency
        ranking = sorted([(-totals[i], i) for i in range(1, len(self.letters))])
        codes = [0] * len(self.letters)
        for i in range(len(ranking)):
            codes[ranking[i][1]] = i + 1
        return codes

    cdef int finish_branches(self, list codes) except -1:
        cdef Branch* tree = <Branch*>self.tree.data
        cdef size_t i, inherited
        for i in range(1, self.count):
            tree[i].code = codes[tree[i].code]
            if not tree[i].rewind_and_mask:  # no entry ends here: fall back on the parent's, one atom further away
                inherited = tree[tree[i].parent].rewind_and_mask + (1 << REWIND_SHIFT)
                tree[i].rewind_and_mask = inherited if tree[i].parent else WORD_MASK
        return 0

    cdef bytes write_alphabet(self, dict codes_by_key):
        cdef size_t slot, slot_count = table_size(sum([key >= 0x10000 for key in codes_by_key]))
        cdef uint32_t* plane_codes = <uint32_t*>zeroed(&self.alphabet, 0x40000 + slot_count * sizeof(RareCodeSlot))
        cdef RareCodeSlot* slots = <RareCodeSlot*>(plane_codes + 0x10000)
        for key, code in codes_by_key.items():
            if key < 0x10000:
                plane_codes[<size_t>key] = code
                continue
            slot = slot_for(key, slot_count)
            while slots[slot].code:
                slot = (slot + 1) & (slot_count - 1)
            slots[slot] = RareCodeSlot(key, code)
        return as_bytes(&self.alphabet)


def build_trie(entries, values, frequencies, aliases, bint exact=False, bint aligns_firsts=False):
    """Return the four arguments of Trie.

    `entries` has one on each line, with a TAB at each of its cuts; of two that fold alike the
    later wins. Each has a 32-bit value from 1 to below RULE, and a float for how often text has
    it. `aliases` maps a character to the one that it is read as. With `exact`, keys are plain
    code points, unfolded. `aligns_firsts` lays it out for the vector lanes.
    """
    cdef Builder builder = Builder()
    cdef Block block = Block()
    cdef View value_view = View(values), frequency_view = View(frequencies)
    cdef size_t most_branches
    if not entries.count(b"\n") * 4 == value_view.size == frequency_view.size or (entries and not entries.endswith(b"\n")):
        raise ValueError("each entry needs a line, a value and a frequency")
    builder.block, builder.rare_codes, builder.letters, builder.count = block, {}, [0], 1
    builder.rule_places = {}
    builder.values, builder.frequencies = <const uint32_t*>value_view.data, <const float*>frequency_view.data
    zeroed(&builder.plane_codes, 0x40000)
    for alias, target in aliases.items():
        if alias < 0x10000:
            (<uint32_t*>builder.plane_codes.data)[<size_t>alias] = builder.code_for(target)
        else:
            builder.rare_codes[alias] = builder.code_for(target)

    builder.load(View(entries))
    if exact:
        builder.decode_points()
    else:
        decode(block, 0)
    most_branches = block.count + 1 + (0 if exact else block.count)
    (<Branch*>resized(&builder.tree, most_branches * sizeof(Branch)))[0] = Branch(0, 0, 0, 0, 0, 0, 0, 0, 0)
    zeroed(&builder.edges, table_size(most_branches * 3 // 5) * 4)
    builder.add_entries(False)
    if not exact:
        # An entry with a run goes in twice: letter by letter for `--unknown char`, and as atoms.
        decode(block, KEEP_RUNS)
        builder.add_entries(True)

    codes = builder.codes_by_frequency()
    builder.finish_branches(codes)
    codes_by_key = dict(zip(builder.letters[1:], codes[1:]))
    codes_by_key.update({alias: codes[builder.code_for(alias)] for alias in aliases})
    nodes, node_values = lay_out(<Branch*>builder.tree.data, builder.count, len(codes), aligns_firsts)
    return builder.write_alphabet(codes_by_key), nodes, node_values, as_bytes(&builder.rules)
