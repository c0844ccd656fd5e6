"""A MeCab dictionary, and the words, known and unknown, that it offers at a place in a line."""

cimport cython
from libc.stdint cimport int16_t, uint16_t, uint32_t, uint8_t
from libc.string cimport memcpy

from mmtools.kernel.core.block cimport Block, Scratch
from mmtools.kernel.core.characters cimport WHITE, kind_of, read_point
from mmtools.kernel.core.memory cimport OwnedBuffer, Span, View, __builtin_prefetch, invariant, resized, zeroed_table
from mmtools.kernel.trie.matches cimport Match, find_matches, first_at
from mmtools.kernel.trie.trie cimport Trie, code_for

# A character's class, as MeCab packs it above the bits of CATEGORIES.
cdef enum:
    OWN_CATEGORY_SHIFT = 18
    OWN_CATEGORY_MASK = 255
    UNKNOWN_LENGTH_SHIFT = 26
    UNKNOWN_LENGTH_MASK = 15
    GROUPS_SHIFT = 30
    INVOKES_SHIFT = 31

cdef enum:
    LONGEST_GROUP = 25
    BYTES_BEFORE_TILES = 1 << 20  # of text; less would not pay for the copy
    MOST_TILED_COSTS = 1 << 23


cdef inline size_t own_category(uint32_t character_class) noexcept nogil:
    return character_class >> OWN_CATEGORY_SHIFT & OWN_CATEGORY_MASK


cdef inline size_t longest_unknown(uint32_t character_class) noexcept nogil:
    """Unknown words of each length up to this are tried."""
    return character_class >> UNKNOWN_LENGTH_SHIFT & UNKNOWN_LENGTH_MASK


cdef inline bint groups_runs(uint32_t character_class) noexcept nogil:
    """Is a whole run of such characters an unknown word?"""
    return character_class >> GROUPS_SHIFT & 1


cdef inline bint always_invokes(uint32_t character_class) noexcept nogil:
    """Are unknown words tried even where the dictionary has a word?"""
    return character_class >> INVOKES_SHIFT


@cython.final
cdef class Dictionary:
    """`matrix` is as MeCab's matrix.bin; `unknown` has the first token for each of 256 categories."""

    def __init__(self, Trie trie not None, tokens, feature_offsets, features, matrix, classes, unknown):
        self.trie, self.tiles = trie, OwnedBuffer()
        self.held_sections = [View(part) for part in (tokens, feature_offsets, features, matrix, classes, unknown)]
        cdef View token_view, offset_view, feature_view, matrix_view, class_view, unknown_view
        token_view, offset_view, feature_view, matrix_view, class_view, unknown_view = self.held_sections
        cdef size_t i
        self.tokens, self.token_count = <const MecabToken*>token_view.data, token_view.size // sizeof(MecabToken)
        self.feature_offsets = <const uint32_t*>offset_view.data
        self.feature_text, self.feature_bytes = feature_view.data, feature_view.size
        self.classes, self.unknown_tokens = <const uint32_t*>class_view.data, <const uint32_t*>unknown_view.data
        if matrix_view.size < 6 or not self.token_count:
            raise ValueError("the dictionary is empty")
        self.right_ids, self.left_ids = (<uint16_t*>matrix_view.data)[0], (<uint16_t*>matrix_view.data)[1]
        self.matrix = <const int16_t*>matrix_view.data + 2
        if (matrix_view.size, offset_view.size, class_view.size, unknown_view.size) != (
            4 + 2 * self.right_ids * self.left_ids, 4 * self.token_count + 4, 0x40000, 1024
        ) or self.tokens[self.token_count - 1].ends & LAST == 0:
            raise ValueError("the dictionary's parts differ in size")
        for i in range(self.token_count):
            if self.tokens[i].left_id >= self.left_ids or self.tokens[i].right_id >= self.right_ids:
                raise ValueError("a context id is outside the matrix")
        for i in range(256):
            if self.unknown_tokens[i] >= self.token_count:
                raise ValueError("an unknown word's entry is outside the dictionary")
            self.lattice_token_count = max(self.lattice_token_count, <size_t>self.unknown_tokens[i])

    cdef int matrix_for(self, Block block, Matrix* matrix) except -1 nogil:
        """The busy ids come first, so in tiles their costs lie close together."""
        if block.bytes_done + block.text.size < BYTES_BEFORE_TILES or self.left_ids * self.right_ids > MOST_TILED_COSTS:
            matrix[0] = Matrix(self.matrix, self.right_ids, TILE)
            return 0
        if block.tiled_dictionary != <void*>self:  # the GIL also makes another thread's copy visible
            with gil:
                self.make_tiles()
            block.tiled_dictionary = <void*>self
        matrix[0] = Matrix(<const int16_t*>self.tiles.buffer.data, TILE, TILE * self.left_ids)
        return 0

    cdef int make_tiles(self) except -1:
        cdef size_t tile, left_id, tile_count = (self.right_ids + TILE - 1) // TILE
        cdef int16_t* costs
        if not self.tiles.buffer.size:
            costs = <int16_t*>zeroed_table(&self.tiles.buffer, 2 * TILE * tile_count * self.left_ids)
            for left_id in range(self.left_ids):
                for tile in range(tile_count):
                    memcpy(
                        costs + TILE * (tile * self.left_ids + left_id), self.matrix + left_id * self.right_ids + TILE * tile,
                        2 * min(<size_t>TILE, self.right_ids - TILE * tile)
                    )
        return 0

    cdef int read_line(self, const uint8_t* text, size_t start, size_t end, Scratch* scratch, LatticeLine* line) except -1 nogil:
        """Decode text[start:end] into `line`."""
        cdef size_t room = end - start + 1, size = 0
        cdef uint32_t point
        line.points = <uint32_t*>resized(&scratch.lattice_line, 4 * room * sizeof(uint32_t))
        line.offsets, line.codes, line.classes = line.points + room, line.points + 2 * room, line.points + 3 * room
        line.match_memory, line.matches.end, line.has_white = &scratch.matches, 0, False
        while start < end:
            line.offsets[size] = start
            start += read_point(text + start, &point)
            line.points[size], line.codes[size] = point, code_for(self.trie, point)
            line.classes[size] = self.classes[point if point < 0x10000 else 0]
            line.has_white |= (kind_of(point) == WHITE) & (point != 10)
            size += 1
        line.size, line.offsets[size] = size, end
        return 0

    cdef uint32_t unknown_entry(self, uint32_t point, bint if_invoked) noexcept nogil:
        """1 + the first token for an unknown word that starts so. With `if_invoked`, 0 unless it rivals known ones."""
        cdef uint32_t own_class = self.classes[point if point < 0x10000 else 0]
        return 0 if if_invoked and not always_invokes(own_class) else 1 + self.unknown_tokens[own_category(own_class)]

    cdef size_t candidates(self, LatticeLine* line, size_t start, size_t limit, Candidate* found) except 0 nogil:
        """At least one, in MeCab's order, which decides between paths of equal cost. `start` must not go back."""
        cdef uint32_t own_class = line.classes[start], unknown = self.unknown_tokens[own_category(own_class)]
        cdef size_t count = 0, group_end = 0, end, k
        if start >= line.matches.end:
            find_matches(self.trie, line.codes, start, line.size, line.match_memory, &line.matches)
            for k in range(line.matches.count):
                __builtin_prefetch(self.tokens + line.matches.all[k].value - 1)
                __builtin_prefetch(self.tokens + line.matches.all[k].value + 6)
        cdef const Match* match = first_at(&line.matches, start)
        while match < first_at(&line.matches, start + 1):
            found[count] = Candidate(match.end, match.value - 1)
            count += (match.value - 1U < self.lattice_token_count) & (match.end <= limit)
            match += 1
        if count and not always_invokes(own_class):
            return count
        if groups_runs(own_class):
            group_end = start + 1
            while group_end < min(limit, start + LONGEST_GROUP + 1) and shares_category(line, group_end - 1, group_end):
                group_end += 1
            found[count] = Candidate(group_end, unknown)
            count += group_end - start <= LONGEST_GROUP
        for end in range(start + 1, min(start + longest_unknown(own_class), limit) + 1):
            if end == group_end:
                break
            found[count] = Candidate(end, unknown)
            count += 1
            if end < limit and not shares_category(line, start, end):
                break
        if not count:
            found[0] = Candidate(start + 1, unknown)
        invariant(count < MOST_CANDIDATES, "the candidates fit their array")
        return count or 1

    def sample_features(self):
        """Of the first word, and then of the first entry for each category of unknown words."""
        return [self.features(token) for token in [0, *sorted({self.unknown_tokens[i] for i in range(256)})]]

    def features(self, size_t token):
        """Of one token."""
        cdef Span features = features_of(self, min(token, self.token_count - 1))
        return (<char*>features.data)[:features.size].decode("utf-8", "replace")

    def parts_of_speech(self):
        """The different first four features."""
        return {tuple(self.features(token).split(",", 4)[:4]) for token in range(self.token_count)}

    def tokens_for(self, str word):
        """(features, token) for each entry of the word, and then for each that it could have as an unknown word."""
        cdef size_t i, length = len(word), first, token
        cdef uint32_t codes[255]
        cdef list found = []
        if not 0 < length <= 255:
            return found
        for i in range(length):
            codes[i] = code_for(self.trie, ord(word[i]))
        first = own_category(self.classes[ord(word[0]) if ord(word[0]) < 0x10000 else 0])
        for first in (self.trie.values[self.trie.find(codes, 0, length)] - 1U, self.unknown_tokens[first]):
            for token in range(first, self.token_count):
                found.append((self.features(token), token))
                if self.tokens[token].ends & LAST:
                    break
        return found


cdef inline bint shares_category(const LatticeLine* line, size_t a, size_t b) noexcept nogil:
    return line.classes[a] & line.classes[b] & CATEGORIES != 0
