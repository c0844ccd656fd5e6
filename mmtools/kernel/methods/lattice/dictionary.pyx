"""A MeCab dictionary, and the words, known and unknown, that it offers at a place in a line."""

cimport cython
from libc.stdint cimport int16_t, uint16_t, uint32_t, uint8_t
from libc.string cimport memcpy

from mmtools.kernel.core.block cimport Block, Scratch, Tag
from mmtools.kernel.core.characters cimport WHITE, kind_of, read_point
from mmtools.kernel.core.memory cimport (
    SLACK, OwnedBuffer, Span, View, __builtin_prefetch, invariant, resized, span_of, zeroed, zeroed_table,
)
from mmtools.kernel.core.rows cimport FEATURE_ROOM, StoredRow, size_after_tag, stored_row
from mmtools.kernel.methods.lattice.dic_file cimport DicFile
from mmtools.kernel.methods.lattice.dic_files cimport DicFiles
from mmtools.kernel.methods.lattice.tokens cimport LAST, MecabToken
from mmtools.kernel.trie.matches cimport WINDOW, Found, Match, find_matches, find_unsorted, first_at, sort_by_start
from mmtools.kernel.trie.spelled cimport Spelling, find_values
from mmtools.kernel.trie.trie cimport Trie, code_for, value_spelled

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
    """`matrix` is as MeCab's matrix.bin. Its words are those of our `own` sections, and then those of the `files`.

    Without `own`, the last file is unk.dic, which has the `categories` of characters.
    """

    def __init__(self, matrix, classes, Trie trie=None, own=(), files=(), categories=(), bint is_trusted=False):
        self.trie, self.tiles, self.held_sections = trie, OwnedBuffer(), []
        self.classes = <const uint32_t*>self.hold(classes, 4 * (CLASS_COUNT + (trie is not None)))
        if len(matrix) < 6:
            raise ValueError("the dictionary is empty")
        self.right_ids, self.left_ids = memoryview(matrix)[:4].cast("H")
        self.matrix = <const int16_t*>self.hold(matrix, 4 + 2 * self.right_ids * self.left_ids) + 2
        self.has_mecab_ids = self.has_pos_ids = trie is None
        if trie is not None:
            self.take_own(own[0], own[1], own[2], own[3], own[4])
            self.take_rows(own[5])
            if not is_trusted:
                self.check_tokens()
                self.check_rows()
        if trie is None or files:
            self.take_files(files, categories)

    cdef const void* hold(self, section, size_t size) except NULL:
        cdef View view = View(section)
        if view.size != size:
            raise ValueError("the dictionary's parts differ in size")
        self.held_sections.append(view)
        return view.data

    cdef int take_own(self, tokens, feature_offsets, features, unknown, mecab_ids) except -1:
        cdef size_t count = len(tokens) // sizeof(MecabToken), id_count = self.left_ids + self.right_ids
        self.tokens, self.token_count, self.own_token_count = <const MecabToken*>self.hold(tokens, len(tokens)), count, count
        self.feature_offsets = <const uint32_t*>self.hold(feature_offsets, 4 * count + 4)
        self.feature_text, self.feature_bytes = <const uint8_t*>self.hold(features, len(features)), len(features)
        memcpy(self.unknown_tokens, self.hold(unknown, 4 * CATEGORY_SLOTS), 4 * CATEGORY_SLOTS)
        if not count or self.tokens[count - 1].ends & LAST == 0:
            raise ValueError("the dictionary's parts differ in size")
        self.first_unknown, self.unknown_end = min(self.unknown_tokens), max(self.unknown_tokens) + 1
        if self.unknown_end > count:
            raise ValueError("an unknown word's entry is outside the dictionary")
        while not self.tokens[self.unknown_end - 1].ends & LAST:
            self.unknown_end += 1
        if len(mecab_ids):
            self.has_mecab_ids, self.has_pos_ids = True, len(mecab_ids) > 2 * id_count
            self.mecab_ids = <const uint16_t*>self.hold(mecab_ids, 2 * (id_count + self.left_ids * self.has_pos_ids))
        return 0

    cdef int take_rows(self, tags) except -1:
        self.tag_count = len(tags) // sizeof(Tag)
        if self.tag_count:
            self.rows.tags, self.rows.count = <const Tag*>self.hold(tags, len(tags)), self.own_token_count
            self.rows.starts, self.rows.text = self.feature_offsets, self.feature_text
        return 0

    cdef int check_tokens(self) except -1:
        cdef size_t k
        for k in range(self.own_token_count):
            if self.tokens[k].left_id >= self.left_ids or self.tokens[k].right_id >= self.right_ids:
                raise ValueError("a context id is outside the matrix")
        return 0

    cdef int check_rows(self) except -1:
        cdef const StoredRow* row
        cdef size_t k, start, size
        for k in range(self.tag_count):
            if not self.rows.tags[k].first_size <= self.rows.tags[k].size <= sizeof(self.rows.tags.text):
                raise ValueError("a tag is longer than its room")
        for k in range(self.own_token_count if self.tag_count else 0):
            start, size = self.rows.starts[k], size_after_tag(&self.rows, k)
            if size > 255 or start + sizeof(StoredRow) + size + SLACK > self.feature_bytes:
                raise ValueError("a row is outside the dictionary")
            row = stored_row(&self.rows, k)
            if row.tag >= self.tag_count or max(row.lemma_size, row.reading_start + row.reading_size) > size:
                raise ValueError("a row's parts are outside it")
        return 0

    cdef int take_files(self, files, categories) except -1:
        cdef size_t k, entry = 0, last = len(files) - 1
        cdef uint16_t* new_ids
        self.files = DicFiles(files, self.trie is None, self.own_token_count, self.left_ids, self.right_ids)
        if self.own_token_count:
            memcpy(self.files.tokens, self.tokens, self.own_token_count * sizeof(MecabToken))
        self.tokens, self.token_count = self.files.tokens, self.files.firsts[last + 1]
        if self.mecab_ids != NULL:
            self.new_ids = OwnedBuffer()
            new_ids = <uint16_t*>zeroed(&self.new_ids.buffer, 4 << 16)
            self.files.new_left_ids, self.files.new_right_ids = new_ids, new_ids + (1 << 16)
            for k in range(self.left_ids):
                self.files.new_left_ids[self.mecab_ids[k]] = k
            for k in range(self.right_ids):
                self.files.new_right_ids[self.mecab_ids[self.left_ids + k]] = k
        if self.trie is None:
            self.first_unknown, self.unknown_end = self.files.firsts[last], self.token_count
            for k in range(CATEGORY_SLOTS):
                if k < <size_t>len(categories):
                    entry = self.files.entry_for(last, (<DicFile?>files[last]).value_spelled(span_of(categories[k])))
                if not entry:
                    raise (<DicFile>files[last]).error
                self.unknown_tokens[k] = entry - 1
        return self.files.check()

    cdef uint32_t entry_spelled(self, Span text) noexcept nogil:
        """1 + the first token of a word, or 0. A user's files are for the lattice alone."""
        if self.trie is None:
            return self.files.entry_spelled(text)
        cdef uint32_t entry = value_spelled(self.trie, text)
        return entry * (entry <= self.own_token_count)

    cdef void find_entries(self, const uint8_t* text, Spelling* spellings, size_t count, uint32_t* entries) noexcept nogil:
        """As entry_spelled for each."""
        cdef size_t k
        if self.trie is None:
            for k in range(count):
                entries[k] = self.files.entry_spelled(Span(text + spellings[k].place, spellings[k].end - spellings[k].place))
            return
        find_values(self.trie, text, spellings, count, entries)
        for k in range(count):
            entries[k] *= entries[k] <= self.own_token_count

    cdef MecabIds mecab_ids_of(self, size_t token) noexcept nogil:
        cdef MecabToken entry = self.tokens[token]
        cdef MecabIds ids = MecabIds(entry.left_id, entry.right_id, 0)
        if self.mecab_ids != NULL:
            ids = MecabIds(self.mecab_ids[entry.left_id], self.mecab_ids[self.left_ids + entry.right_id], 0)
        if token >= self.own_token_count:
            ids.pos_id = self.files.source_of(token).pos_id
        elif self.has_pos_ids:
            ids.pos_id = self.mecab_ids[self.left_ids + self.right_ids + entry.left_id]
        return ids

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
        line.text, line.match_memory, line.matches.end, line.has_white = text, &scratch.matches, 0, False
        while start < end:
            line.offsets[size] = start
            start += read_point(text + start, &point)
            line.points[size], line.classes[size] = point, class_of(self, point)
            line.codes[size] = 0 if self.trie is None else code_for(self.trie, point)
            line.has_white |= (kind_of(point) == WHITE) & (point != 10)
            size += 1
        line.size, line.offsets[size] = size, end
        return 0

    cdef uint32_t category_of(self, uint32_t point) noexcept nogil:
        return own_category(class_of(self, point))

    cdef int match_window(self, LatticeLine* line, size_t start) except -1 nogil:
        cdef Found* found
        cdef size_t k
        if self.files is None:
            return find_matches(self.trie, line.codes, start, line.size, line.match_memory, &line.matches)
        line.matches.start, line.matches.end, line.match_memory.size = start, min(line.size, start + WINDOW), 0
        if self.trie is not None:
            find_unsorted(self.trie, line.codes, start, line.size, line.match_memory)
            found = <Found*>line.match_memory.data
            for k in range(line.match_memory.size // sizeof(Found)):
                found[k].node = self.trie.values[found[k].node] * (self.trie.values[found[k].node] <= self.first_unknown)
        self.files.add_matches(line.text, line.offsets + start, line.size - start, line.match_memory)
        return sort_by_start(NULL, line.match_memory, &line.matches)

    cdef uint32_t unknown_entry(self, uint32_t point, bint if_invoked) noexcept nogil:
        """1 + the first token for an unknown word that starts so. With `if_invoked`, 0 unless it rivals known ones."""
        cdef uint32_t own_class = class_of(self, point)
        return 0 if if_invoked and not always_invokes(own_class) else 1 + self.unknown_tokens[own_category(own_class)]

    cdef size_t candidates(self, LatticeLine* line, size_t start, size_t limit, Candidate* found) except 0 nogil:
        """At least one, in MeCab's order, which decides between paths of equal cost. `start` must not go back."""
        cdef uint32_t own_class = line.classes[start], unknown = self.unknown_tokens[own_category(own_class)]
        cdef size_t count = 0, group_end = 0, end, k, word_end = self.first_unknown if self.files is None else self.token_count
        if start >= line.matches.end:
            self.match_window(line, start)
            for k in range(line.matches.count):
                __builtin_prefetch(self.tokens + line.matches.all[k].value - 1)
                __builtin_prefetch(self.tokens + line.matches.all[k].value + 6)
        cdef const Match* match = first_at(&line.matches, start)
        while match < first_at(&line.matches, start + 1):
            found[count] = Candidate(match.end, match.value - 1)
            count += (match.value - 1U < word_end) & (match.end <= limit) & (count < MOST_MATCHES)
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
        return [self.features(token) for token in [0, *sorted(set(self.unknown_tokens))]]

    def features(self, size_t token):
        """Of one token."""
        cdef uint8_t room[FEATURE_ROOM]
        cdef Span features = features_of(self, min(token, self.token_count - 1), room)
        return (<char*>features.data)[:features.size].decode("utf-8", "replace")

    @property
    def word_count(self):
        """Of the entries that MeCab would count in its own dictionary."""
        return self.first_unknown

    def parts_of_speech(self):
        """The different first four features."""
        cdef size_t k
        if self.tag_count and self.files is None:
            tags = [self.rows.tags[k].text[:self.rows.tags[k].size].decode("utf-8", "replace") for k in range(self.tag_count)]
            return {tuple(tag.rstrip(",").split(",")[:4]) for tag in tags}
        return {tuple(self.features(token).split(",", 4)[:4]) for token in range(self.token_count)}

    def tokens_for(self, str word):
        """(features, token) for each entry of the word, and then for each that it could have as an unknown word."""
        cdef bytes spelled = word.encode("utf-8", "surrogatepass"), padded = spelled + bytes(SLACK)
        cdef size_t first, token
        cdef list found = []
        if not word:
            return found
        for first in (self.entry_spelled(Span(padded, len(spelled))) - 1U, self.unknown_entry(ord(word[0]), False) - 1):
            for token in range(first, self.token_count):
                found.append((self.features(token), token))
                if self.tokens[token].ends & LAST:
                    break
        return found


cdef inline bint shares_category(const LatticeLine* line, size_t a, size_t b) noexcept nogil:
    return line.classes[a] & line.classes[b] & CATEGORIES != 0
