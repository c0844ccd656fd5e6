cimport cython
from libc.stdint cimport uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.characters cimport CODE_POINTS, LATIN, OTHER_LETTER, PUNCTUATION, Kind, kind_of
from mmtools.kernel.core.memory cimport Buffer, Span, invariant, reserve
from mmtools.kernel.core.word_table cimport WordTable

# Keys of white space. A run of any but the first two is one SPACE.
cdef enum:
    TAB = 9
    NEWLINE = 10
    SPACE = 32

# Bits of Block.cuts and Block.breaks.
cdef enum:
    CUT = 1          # a word starts here
    IN_RULE = 2      # ... because a rule cuts here, within itself
    FROM_USER = 4    # ... and is, or is part of, a user's entry
    FIXED = 8        # ... and merging must leave this cut
    JOINED = 32      # merging removed a cut here
    SPANNED = 64     # this white space is inside a word
    GUESSED = 128    # the word that starts here is a user's entry, whose features are a guess

# Strings that go with words.
cdef enum Label:
    FEATURES, LEMMA, MARKED, UPOS, READING, TERM, LABELS

# What stood around each line's text in the input.
cdef enum Framing:
    BARE, COLUMNS, CSV_CELL, JSON_OBJECT

cdef struct Frame:  # positions in Block.frame_text
    size_t start
    size_t middle   # where the words go
    size_t end
    uint32_t labels  # a bit for each Label that the record came with
    bint was_quoted  # a CSV cell

cdef struct Compound:  # an atom of several characters
    uint64_t hash
    uint32_t first   # its first character, folded
    uint32_t length  # in graphemes

cdef struct LabelText:
    const uint8_t* model_memory  # a model's memory, which needs no copy; NULL for Block.label_text
    size_t start
    uint32_t size   # NO_LABEL takes an earlier one away
    uint32_t entry  # 1 + the token whose features these are, if the lattice chose it
    uint32_t byte   # where its word starts
    Label label

cdef enum:
    NO_LABEL = 0x7FFFFFFF

cdef struct Word:  # in atoms
    size_t start
    size_t end

# Working memory, by owner. Only its owner touches a buffer, and what it holds is stale once the owner returns.
cdef struct Scratch:
    # core/atoms
    Buffer atom_flags
    # The method that is cutting
    Buffer matches
    Buffer path
    Buffer longest_lengths
    # methods/gap/features
    Buffer gap_places
    # methods/ngram
    Buffer ngram_symbols
    Buffer gap_sums
    # methods/inflected/automaton
    Buffer stem_codes
    Buffer stem_matches
    Buffer endings
    Buffer forms
    # methods/inflected/form_search
    Buffer offers
    Buffer given_cuts
    # methods/inflected/affixes
    Buffer marked_form
    Buffer tied_lemma
    # methods/lattice
    Buffer lattice_line
    Buffer lattice_entries
    Buffer lattice_links
    Buffer lattice_runs
    Buffer lattice_stops
    Buffer lattice_arrivals
    Buffer lattice_heads
    Buffer best_path
    Buffer fixed_strings
    Buffer string_codes
    # stages/user_entries
    Buffer user_matches
    # stages/removed_words
    Buffer removed_codes
    # stages/merge
    Buffer merge_candidates
    # stages/joined_labels
    Buffer joined_label
    # tagging/tagger
    Buffer record_places
    Buffer batch_records
    Buffer doubtful_words
    Buffer picks
    Buffer word_flags
    # tagging/own_records
    Buffer own_key
    # tagging/offers
    Buffer offers_found
    Buffer offered_pieces
    # tagging/cheapest_path
    Buffer path_steps
    Buffer path_sources
    Buffer path_costs
    # tagging/weights
    Buffer weighed_names
    # tagging/labelling
    Buffer word_pieces
    Buffer whole_reading
    Buffer varied_key
    Buffer kept_labels
    # tagging/compose
    Buffer composed_features
    # tagging/divided_compounds
    Buffer compound_starts
    Buffer compound_part
    # tagging/counting
    Buffer settings
    # tagging/usual_text
    Buffer other_text
    Buffer other_offsets
    # tagging/numerals
    Buffer numeral_reading
    # tagging/filtering
    Buffer compound_key
    Buffer joined_reading
    # tagging/tagset
    Buffer katakana
    # terms/normalize
    WordTable normal_forms
    Buffer normal_text
    # terms/listing
    Buffer pieces
    # terms/subwords
    Buffer subwords
    Buffer subword_codes
    # terms/sentences
    Buffer sentence_marks
    Buffer open_brackets
    # terms/ranking
    WordTable line_terms
    Buffer ranked_terms
    # formats/read_csv
    Buffer csv_text
    # formats/write_text
    Buffer csv_cell
    Buffer spacing
    # formats/templates
    Buffer template_reading
    # formats/read_jsonl
    Buffer json_name
    Buffer json_text
    Buffer json_token
    Buffer json_spans
    Buffer json_pairs
    Buffer json_label
    # formats/write_jsonl
    Buffer json_offsets
    # workers/column_worker
    Buffer row_ends
    # workers/node_objects
    Buffer written_nodes

cdef struct Tag:  # the first features of stored rows, with a comma after each
    uint8_t size
    uint8_t first_size  # of the first feature
    uint8_t text[126]

cdef struct StoredRows:  # see core/rows.pxd
    const Tag* tags  # NULL if the dictionary stores none
    const uint32_t* starts
    const uint8_t* text
    size_t count
    bint shows_one_feature
    bint reads_hiragana

# What a worker has worked out for the words that the table lacks. It is kept from block to block.
cdef struct OwnWords:
    WordTable words  # the place of each one's record
    Buffer records
    Buffer pieces
    Buffer rows
    Buffer row_text
    WordTable varied_rows   # of words with another reading, and of joined compounds
    WordTable counted_rows  # of numerals and counters, by their setting


@cython.final
cdef class Block:
    cdef Buffer text
    cdef size_t count
    cdef uint32_t* offsets
    cdef uint32_t* keys
    cdef uint32_t* codes
    cdef uint8_t* cuts
    cdef uint8_t* marks
    cdef Buffer atom_memory
    cdef Buffer compounds
    cdef Buffer starts  # a bit for each byte that starts an atom, if the vector routines made them
    cdef bint has_starts
    cdef bint has_other_letters
    cdef bint starts_inside_line
    cdef Buffer breaks
    cdef bint has_breaks
    cdef Buffer labels[<int>LABELS]  # for each atom, 0 or 1 + an index in label_list
    cdef size_t indexed_labels
    cdef bint has_label[<int>LABELS]
    cdef Buffer label_list
    cdef Buffer label_text
    cdef Buffer tagged_words  # see core/rows.pxd
    cdef bint is_tagged
    cdef uint32_t* other_offsets
    cdef bint has_usual_text  # see tagging/usual_text.pyx
    cdef Buffer terms  # see terms/term.pxd
    cdef Buffer term_text
    cdef bint has_terms
    cdef Buffer nodes  # see formats/nodes.pxd
    cdef Buffer written_words  # kept from block to block; see formats/templates.pyx
    cdef Framing framing
    cdef Buffer frames
    cdef Buffer frame_text
    cdef Scratch scratch
    cdef StoredRows stored
    cdef uint8_t feature_room[512]
    cdef uint8_t reading_room[512]
    cdef OwnWords own
    cdef size_t bytes_done  # in earlier blocks
    cdef const void* tiled_dictionary
    cdef size_t own_clearings

    cdef void clear(self) noexcept nogil
    cdef int reserve_atoms(self) except -1 nogil
    cdef int extend_breaks(self) except -1 nogil
    cdef int index_labels(self) except -1 nogil
    cdef int set_label(self, Label label, size_t byte, const void* data, size_t size) except -1 nogil


cdef inline bint is_white(uint32_t key) noexcept nogil:
    return key <= SPACE and (key == SPACE or key == NEWLINE or key == TAB)


cdef inline Compound* compound(Block block, uint32_t key) noexcept nogil:
    invariant((key - CODE_POINTS) * sizeof(Compound) < block.compounds.size, "a key names a compound")
    return <Compound*>block.compounds.data + (key - CODE_POINTS)


cdef inline uint32_t first_point(Block block, size_t atom) noexcept nogil:
    invariant(atom <= block.count, "an atom is in its block, or is the LF past its end")
    cdef uint32_t key = block.keys[atom]
    return key if key < CODE_POINTS else compound(block, key).first


cdef inline Kind atom_kind(Block block, size_t atom) noexcept nogil:
    return kind_of(first_point(block, atom))


cdef inline bint is_letter(Block block, size_t atom) noexcept nogil:
    return atom_kind(block, atom) in (LATIN, OTHER_LETTER)


cdef inline bint is_inside_letters(Block block, size_t atom) noexcept nogil:
    """Would a cut before this atom divide a run of letters?"""
    return atom > 0 and is_letter(block, atom) and is_letter(block, atom - 1)


cdef inline bint is_punctuation(Block block, Word word) noexcept nogil:
    cdef size_t atom
    for atom in range(word.start, word.end):
        if atom_kind(block, atom) != PUNCTUATION:
            return False
    return True


cdef inline size_t count_graphemes(Block block, size_t start, size_t end) noexcept nogil:
    cdef size_t atom, total = 0
    for atom in range(start, end):
        total += 1 if block.keys[atom] < CODE_POINTS else compound(block, block.keys[atom]).length
    return total


cdef inline Span surface(Block block, Word word) noexcept nogil:
    cdef Span span
    invariant(word.start <= word.end <= block.count, "a word lies in its block")
    span.data = block.text.data + block.offsets[word.start]
    span.size = block.offsets[word.end] - block.offsets[word.start]
    return span


cdef inline int add_label(Block block, Label label, size_t byte, const uint8_t* model_memory, size_t size, size_t entry) except -1 nogil:
    """Without `model_memory`, its text is what is added to the label text next."""
    reserve(&block.label_list, 0)
    cdef LabelText* text = <LabelText*>(block.label_list.data + block.label_list.size)
    text.start = block.label_text.size if model_memory == NULL else 0
    text.model_memory, text.size, text.entry, text.byte, text.label = model_memory, size, entry, byte, label
    block.label_list.size += sizeof(LabelText)
    return 0


cdef inline Span text_of_label(Block block, const LabelText* text) noexcept nogil:
    return Span((text.model_memory if text.model_memory != NULL else block.label_text.data) + text.start, text.size)


cdef inline const LabelText* find_label(Block block, Label label, size_t atom) noexcept nogil:
    """Of the word that starts at this atom, as of the last index_labels; NULL if it has none."""
    cdef const uint32_t* numbers = <const uint32_t*>block.labels[<int>label].data
    if atom * 4 >= block.labels[<int>label].size or not numbers[atom]:
        return NULL
    return <const LabelText*>block.label_list.data + numbers[atom] - 1


cdef inline Span label_at(Block block, Label label, size_t atom) noexcept nogil:
    cdef const LabelText* text = find_label(block, label, atom)
    return Span(NULL, 0) if text == NULL else text_of_label(block, text)


cdef inline size_t lattice_entry(Block block, size_t atom) noexcept nogil:
    """1 + the token that the lattice chose for this very word, or 0."""
    cdef const LabelText* text = find_label(block, FEATURES, atom)
    return 0 if text == NULL else text.entry


cdef inline Span or_default(Block block, Label label, Word word, Span text) noexcept nogil:
    """A word without a label of its own has the features `*` and the tag X, and is all else itself."""
    if text.data != NULL:
        return text
    if label == FEATURES:
        return Span(<const uint8_t*>b"*", 1)
    return Span(<const uint8_t*>b"X", 1) if label == UPOS else surface(block, word)


cdef inline Span label_of(Block block, Label label, Word word) noexcept nogil:
    return or_default(block, label, word, label_at(block, label, word.start))


cdef inline bint starts_word(Block block, size_t atom) noexcept nogil:
    return atom == 0 or block.cuts[atom] & CUT or is_white(block.keys[atom]) or is_white(block.keys[atom - 1])


cdef inline size_t word_end(Block block, size_t start) noexcept nogil:
    cdef size_t end = start + 1
    invariant(start < block.count and block.cuts[block.count] & CUT, "a cut past the last atom ends every word")
    while not block.cuts[end] & CUT and (not is_white(block.keys[end]) or block.cuts[end] & SPANNED):
        end += 1
    return end


cdef inline bint next_word(Block block, Word* word) noexcept nogil:
    """Move to the word after word.end. At the end of the line, return False and step past it."""
    word.start = word.end
    while is_white(block.keys[word.start]):
        if block.keys[word.start] == NEWLINE:
            word.end = word.start + 1
            return False
        word.start += 1
    word.end = word_end(block, word.start)
    return True


cdef inline bint has_spaced_word(Block block) noexcept nogil:
    """Could a word have white space inside it?"""
    cdef const uint32_t* keys = block.keys
    cdef const uint8_t* cuts = block.cuts
    cdef size_t atom
    cdef uint8_t found = 0
    for atom in range(block.count):
        found |= cuts[atom] & -<uint8_t>(keys[atom] <= SPACE)
    return found & SPANNED


cdef inline size_t stretch_end(Block block, size_t start, size_t limit) noexcept nogil:
    """The first white space from start on, or limit."""
    while start < limit and not is_white(block.keys[start]):
        start += 1
    return start
