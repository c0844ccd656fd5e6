"""The first pass: bytes to atoms. See Block for what an atom is."""

from libc.stdint cimport uint16_t, uint32_t, uint64_t, uint8_t
from libc.string cimport memcpy, memmove

from mmtools.kernel.core.bitmap cimport clear_bit, list_bits, next_bit
from mmtools.kernel.core.block cimport CUT, NEWLINE, SPACE, TAB, Block, Compound
from mmtools.kernel.core.characters cimport (
    ANY, CODE_POINTS, CONJUNCT_EXTEND, CONSONANT, CONTROL, DIGIT, EXTEND, FLAG_HALF, JAMO_L, JAMO_T, JAMO_V, JOINER,
    LATIN, LINKER, OTHER_LETTER, PICTOGRAPH, PLAIN_KEYS, PREPEND, PROPERTIES, SPACING_MARK, SYLLABLE_LV, SYLLABLE_LVT,
    VARIATION_SELECTOR, WHITE, Kind, Role, composed, folded, kind_of, read_point, role_of,
)
from mmtools.kernel.core.memory cimport invariant, reserve, resized
from mmtools.kernel.core.vector cimport has_vectors

cdef extern from "core/vector_decoding.h" nogil:
    bint find_starts(const uint8_t* text, size_t size, const uint8_t* breaks, bint keeps_runs, uint64_t* starts)
    size_t pack_starts(const uint8_t* text, size_t size, const uint64_t* starts, uint16_t* points, uint32_t* offsets)
    void keep_at_starts(const uint8_t* bytes, size_t size, const uint64_t* starts, uint8_t* kept)
    void classify_atoms(
        const uint16_t* points, const uint32_t* offsets, size_t count, uint32_t* keys, uint64_t* runs, uint64_t* unusual
    )

cdef enum:
    MOST_VECTOR_BYTES = 1 << 20  # a longer line would leave the cache between the passes


cdef struct Atom:
    size_t end
    uint64_t hash
    uint32_t first
    uint32_t length
    bint is_compound

cdef struct Cluster:  # as much of its past as the annex's rules ask about
    Role last
    bint after_pictograph
    bint odd_flag
    int conjunct  # 1 after a consonant, 2 when a linker has followed it


cdef inline uint64_t mixed(uint64_t hash, uint64_t value) noexcept nogil:
    return ((hash << 27 | hash >> 37) ^ value) * 0x9E3779B97F4A7C15ULL


cdef inline bint belongs(const Cluster* cluster, Role role) noexcept nogil:
    if cluster.last == CONTROL or role == CONTROL:
        return False
    if role in (EXTEND, JOINER, SPACING_MARK) or cluster.last == PREPEND:
        return True
    if role == ANY:
        return False
    if role == PICTOGRAPH:
        return cluster.last == JOINER and cluster.after_pictograph
    if role == FLAG_HALF:
        return cluster.odd_flag
    if role == CONSONANT:
        return cluster.conjunct == 2
    if cluster.last == JAMO_L:
        return role in (JAMO_L, JAMO_V, SYLLABLE_LV, SYLLABLE_LVT)
    if cluster.last in (JAMO_V, SYLLABLE_LV):
        return role in (JAMO_V, JAMO_T)
    return cluster.last in (JAMO_T, SYLLABLE_LVT) and role == JAMO_T


cdef inline void advance(Cluster* cluster, uint32_t point) noexcept nogil:
    cdef Role role = role_of(point)
    cluster.after_pictograph = role == PICTOGRAPH or (
        cluster.after_pictograph and role in (EXTEND, JOINER) and cluster.last != JOINER
    )
    cluster.odd_flag = role == FLAG_HALF and not cluster.odd_flag
    if role == CONSONANT:
        cluster.conjunct = 1
    elif cluster.conjunct and PROPERTIES[point] & LINKER:
        cluster.conjunct = 2
    elif not PROPERTIES[point] & CONJUNCT_EXTEND:
        cluster.conjunct = 0
    cluster.last = role


cdef Atom read_cluster(const uint8_t* text, size_t start, const uint8_t* breaks) noexcept nogil:
    """One grapheme cluster, folded and composed. Variation selectors do not count."""
    cdef Atom atom
    cdef Cluster cluster = Cluster(ANY, False, False, 0)
    cdef uint32_t point, whole
    cdef size_t size
    atom.end = start + read_point(text + start, &point)
    atom.hash = atom.first = folded(point)
    atom.length, atom.is_compound = 1, False
    while True:
        advance(&cluster, point)
        size = read_point(text + atom.end, &point)
        if not belongs(&cluster, role_of(point)) or kind_of(point) == WHITE:
            return atom
        if breaks != NULL and breaks[atom.end] & CUT:
            return atom
        atom.end += size
        whole = 0 if atom.is_compound else composed(atom.first, folded(point))
        if whole:
            atom.hash = atom.first = whole
        elif not PROPERTIES[point] & VARIATION_SELECTOR:
            atom.hash = mixed(atom.hash, folded(point))
            atom.is_compound = True


cdef inline void extend_run(
    Atom* run, const uint8_t* text, const uint8_t* breaks, const uint8_t* cluster_breaks
) noexcept nogil:
    cdef Kind kind = kind_of(run.first)
    cdef uint32_t point
    cdef Atom part
    while breaks == NULL or not breaks[run.end] & CUT:
        read_point(text + run.end, &point)
        if kind_of(point) != kind:
            return
        if text[run.end] | text[run.end + 1] < 0x80:
            part.end, part.hash = run.end + 1, point
        else:
            part = read_cluster(text, run.end, cluster_breaks)
        run.end, run.hash = part.end, mixed(run.hash, part.hash)
        run.length += 1
        run.is_compound = True


cdef inline size_t skip_spaces(const uint8_t* text, size_t position) noexcept nogil:
    cdef uint32_t point
    cdef size_t size = read_point(text + position, &point)
    while kind_of(point) == WHITE and point != NEWLINE and point != TAB:
        position += size
        size = read_point(text + position, &point)
    return position


cdef inline uint32_t add_compound(Block block, Compound compound) noexcept nogil:
    """Return its key. There is room for all that the text could have."""
    cdef size_t index = block.compounds.size // sizeof(Compound)
    invariant(block.compounds.size + sizeof(Compound) <= block.compounds.capacity, "a compound has room")
    (<Compound*>block.compounds.data)[index] = compound
    block.compounds.size += sizeof(Compound)
    return CODE_POINTS + index


cdef inline size_t read_atom(Block block, size_t start, int options, uint32_t* key) noexcept nogil:
    """Read any atom, and return where it ends."""
    cdef const uint8_t* text = block.text.data
    cdef const uint8_t* breaks = block.breaks.data if block.has_breaks else NULL
    cdef const uint8_t* cluster_breaks = breaks if options & BREAK_CLUSTERS else NULL
    cdef uint32_t point
    cdef Atom atom
    read_point(text + start, &point)
    key[0] = point
    if point == NEWLINE or point == TAB:
        return start + 1
    if kind_of(point) == WHITE:
        key[0] = SPACE
        return skip_spaces(text, start)
    if text[start] | text[start + 1] < 0x80:
        atom = Atom(start + 1, point, point, 1, False)
    else:
        atom = read_cluster(text, start, cluster_breaks)
    if options & KEEP_RUNS and kind_of(atom.first) in (LATIN, DIGIT):
        extend_run(&atom, text, breaks, cluster_breaks)
    block.has_other_letters |= kind_of(atom.first) == OTHER_LETTER
    key[0] = atom.first
    if atom.is_compound:
        key[0] = add_compound(block, Compound(atom.hash, atom.first, atom.length))
    return atom.end


cdef inline size_t read_plain(
    const uint8_t* text, size_t position, uint32_t* keys, uint32_t* offsets
) noexcept nogil:
    """Read the three-byte characters that are an atom each, and return how many."""
    cdef size_t count = 0
    cdef uint32_t bytes, key
    while True:
        memcpy(&bytes, text + position, 4)
        if bytes & 0xC0C0F0 != 0x8080E0:  # not 1110xxxx 10xxxxxx 10xxxxxx, read little-endian
            return count
        key = PLAIN_KEYS[(bytes & 15) << 12 | (bytes & 0x3F00) >> 2 | bytes >> 16 & 63]  # those 16 x
        if not key:
            return count
        keys[count], offsets[count] = key, position
        count += 1
        position += 3


cdef inline size_t read_ascii(Block block, size_t start, uint32_t* key) noexcept nogil:
    """As read_atom with runs kept and no breaks, but 0 where a byte beyond ASCII could have a say."""
    cdef const uint8_t* text = block.text.data
    cdef size_t end = start + 1
    cdef uint64_t hash = text[start]
    cdef Kind kind = kind_of(text[start])
    if kind == LATIN or kind == DIGIT:
        while text[end] < 0x80 and kind_of(text[end]) == kind:
            hash = mixed(hash, text[end])
            end += 1
    elif kind == WHITE and (text[start] != SPACE or text[end] <= SPACE):
        return 0
    key[0] = text[start]
    if text[end] >= 0x80:
        return 0
    if end > start + 1:
        key[0] = add_compound(block, Compound(hash, text[start], end - start))
    return end


cdef void hash_runs(Block block, const uint64_t* runs) noexcept nogil:
    cdef const uint8_t* text = block.text.data
    cdef uint32_t* atoms = block.codes
    cdef size_t k, count = 0, start, size, place
    cdef uint64_t hash
    for k in range((block.count + 63) // 64):
        count += list_bits(runs[k], 64 * k, atoms + count)
    for k in range(count):
        start, size = block.offsets[atoms[k]], block.offsets[atoms[k] + 1] - block.offsets[atoms[k]]
        hash = mixed(text[start], text[start + 1])
        hash ^= (hash ^ mixed(hash, text[start + 2])) & -<uint64_t>(size > 2)  # most are short, so no branch
        hash ^= (hash ^ mixed(hash, text[start + 3])) & -<uint64_t>(size > 3)
        for place in range(start + 4, start + size):
            hash = mixed(hash, text[place])
        block.keys[atoms[k]] = add_compound(block, Compound(hash, text[start], size))


cdef inline size_t close_up(Block block, size_t kept, size_t start, size_t end) noexcept nogil:
    """Move these atoms to follow those that are kept, and return how many those are now."""
    if kept < start < end:
        memmove(block.keys + kept, block.keys + start, 4 * (end - start))
        memmove(block.offsets + kept, block.offsets + start, 4 * (end - start))
    return kept + end - start


cdef bint mend_unusual(Block block, const uint64_t* unusual, int options) noexcept nogil:
    """Read each again with the atom before it, to which it may belong. False if an atom then ends inside another."""
    cdef size_t atom = next_bit(unusual, 0, block.count), kept = 0, passed = 0, start, end, first
    cdef uint32_t key
    while atom < block.count:
        if PLAIN_KEYS[block.keys[atom]]:
            block.keys[atom] = PLAIN_KEYS[block.keys[atom]]
        else:
            first = atom - (atom > passed)
            kept, passed = close_up(block, kept, passed, first), first
            while passed <= atom:
                start = block.offsets[passed]
                end = read_atom(block, start, options, &key)
                block.keys[kept], block.offsets[kept] = key, start
                kept, passed = kept + 1, passed + 1
                while block.offsets[passed] < end:
                    clear_bit(<uint64_t*>block.starts.data, block.offsets[passed])
                    passed += 1
                if block.offsets[passed] != end:
                    return False
        atom = next_bit(unusual, max(atom + 1, passed), block.count)
    block.count = close_up(block, kept, passed, block.count)
    return True


cdef int decode_by_vectors(Block block, int options) except -1 nogil:
    """Return whether that could be done."""
    cdef const uint8_t* text = block.text.data
    cdef size_t size = block.text.size, words = size // 64 + 1
    cdef uint64_t* starts = <uint64_t*>resized(&block.starts, 8 * words)
    cdef uint64_t* runs = <uint64_t*>resized(&block.scratch.atom_flags, 16 * words)
    if not find_starts(text, size, block.breaks.data if block.has_breaks else NULL, options & KEEP_RUNS, starts):
        return False
    reserve(&block.compounds, size * sizeof(Compound))  # a run may be read twice
    block.count = pack_starts(text, size, starts, <uint16_t*>block.codes, block.offsets)
    block.offsets[block.count] = size
    classify_atoms(<uint16_t*>block.codes, block.offsets, block.count, block.keys, runs, runs + words)
    hash_runs(block, runs)
    return mend_unusual(block, runs + words, options)


cdef void decode_one_by_one(Block block, int options) noexcept nogil:
    block.compounds.size, block.has_other_letters = 0, False
    cdef const uint8_t* text = block.text.data
    cdef size_t position = 0, count = 0, plain, end
    cdef uint32_t point
    cdef bint has_plain_runs = options & KEEP_RUNS and not block.has_breaks
    while position < block.text.size:
        end = read_ascii(block, position, block.keys + count) if text[position] < 0x80 and has_plain_runs else 0
        if end:
            block.offsets[count], position = position, end
            count += 1
            continue
        plain = read_plain(text, position, block.keys + count, block.offsets + count)
        if plain and text[position + 3 * plain] >= 0x80:
            read_point(text + position + 3 * plain, &point)
            if role_of(point) in (EXTEND, JOINER, SPACING_MARK):
                plain -= 1  # the last one starts a cluster after all
        count += plain
        position += 3 * plain
        block.offsets[count] = position
        if text[position] == NEWLINE:
            block.keys[count], position = NEWLINE, position + 1
        else:
            position = read_atom(block, position, options, block.keys + count)
        count += 1
    invariant(position == block.text.size, "the atoms cover the text, which ends in LF")
    block.count = count


cdef int decode(Block block, int options) except -1 nogil:
    block.reserve_atoms()
    block.has_other_letters = False
    block.has_starts = has_vectors and 0 < block.text.size <= MOST_VECTOR_BYTES and decode_by_vectors(block, options)
    if not block.has_starts:
        decode_one_by_one(block, options)
    block.offsets[block.count], block.keys[block.count], block.cuts[block.count] = block.text.size, NEWLINE, CUT
    return 0


cdef void cuts_from_breaks(Block block) noexcept nogil:
    cdef const uint8_t* breaks = block.breaks.data
    cdef const uint32_t* offsets = block.offsets
    cdef uint8_t* cuts = block.cuts
    cdef size_t atom
    invariant(block.breaks.size >= block.text.size, "the breaks cover the text")
    if block.has_starts:
        keep_at_starts(breaks, block.text.size, <const uint64_t*>block.starts.data, cuts)
        cuts[block.count] = CUT
        return
    for atom in range(block.count):
        cuts[atom] = breaks[offsets[atom]]


cdef int breaks_from_cuts(Block block) except -1 nogil:
    cdef size_t atom
    block.extend_breaks()
    for atom in range(block.count):
        block.breaks.data[block.offsets[atom]] = block.cuts[atom]
    return 0
