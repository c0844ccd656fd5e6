"""Joins compounds and keeps content words, which both depend on a word's neighbours.

Each word has its labels, and its row of the tagset in block.codes.
"""

from libc.stdint cimport uint32_t

from mmtools.kernel.core.block cimport (
    DROPPED, FEATURES, FROM_USER, IN_RULE, LEMMA, READING, UPOS, Block, Word, atom_kind, first_point,
    label_of, next_word, surface,
)
from mmtools.kernel.core.characters cimport DIGIT, HAN, HIRAGANA, KATAKANA, cannot_start_word
from mmtools.kernel.core.memory cimport Buffer, Span, append, contents
from mmtools.kernel.core.word_table cimport value_for
from mmtools.kernel.tagging.compose cimport Recipe, append_reading, compose_features
from mmtools.kernel.tagging.tagset cimport (
    ADJ, ADP, APART, FUNCTION, HELPER, MAY_BE_IN_PARTICLE, NOMINAL, NUM, PART, POS_FIELDS, PREFIX, STEM, SUFFIX,
    UNIVERSAL_MASK, VERB, Tagset, WordRole, in_other_kana, role_in, with_role,
)


cdef inline WordRole role_of_word(Block block, Word word) noexcept nogil:
    return role_in(block.codes[word.start])


cdef inline bint is_in_address(Block block, size_t atom) noexcept nogil:
    return 0x20 < first_point(block, atom) < 0x7F


cdef size_t address_end(Block block, size_t start, bint* is_address) noexcept nogil:
    """Of the run of ASCII from here on, which merging may or may not have joined."""
    cdef size_t atom = start
    cdef bint has_at = False
    is_address[0] = False
    while is_in_address(block, atom):
        is_address[0] |= block.keys[atom] == b":" and block.keys[atom + 1] == b"/"
        is_address[0] |= block.keys[atom] == b"." and is_in_address(block, atom + 1) and (
            has_at or atom == start + 1 and surface(block, Word(start, atom)).size == 3 and block.text.data[block.offsets[start]] == b"w"
        )
        has_at |= block.keys[atom] == b"@" and atom > start
        atom += 1
    return atom


cdef WordRole japanese_role(Block block, Tagset tagset, Word before, Word word) noexcept nogil:
    """`before` is empty unless it touches the word."""
    cdef uint32_t row = block.codes[word.start], last_row = block.codes[before.start] if before.start < before.end else 0
    cdef WordRole role = role_in(row)
    cdef bint ends_in_hiragana = atom_kind(block, word.end - 1) == HIRAGANA, is_short = word.end - word.start == 1
    if row & MAY_BE_IN_PARTICLE and last_row and value_for(&tagset.particles.table, surface(block, Word(before.start, word.end))):
        return FUNCTION
    if role == HELPER and last_row:
        if role_in(last_row) in (NOMINAL, SUFFIX) or (block.keys[word.start - 1] in (0x3066, 0x3067) and last_row & UNIVERSAL_MASK != ADP):  # て, で
            return FUNCTION
    if role in (NOMINAL, APART, SUFFIX) and last_row & UNIVERSAL_MASK == NUM and row & UNIVERSAL_MASK not in (VERB, ADJ):
        if is_short or role == SUFFIX or atom_kind(block, word.start) == KATAKANA:  # a counter
            return FUNCTION
    if word.end - word.start == 2 and atom_kind(block, word.start) == DIGIT and atom_kind(block, word.start + 1) == HAN:
        return FUNCTION  # IPADIC lists a number and its counter as one word, as in 5月
    if is_short and cannot_start_word(block.keys[word.start]):
        return FUNCTION
    if ends_in_hiragana and (is_short and role == NOMINAL or role == SUFFIX and row & UNIVERSAL_MASK == PART):
        return FUNCTION
    return STEM if role == APART and row & UNIVERSAL_MASK == ADJ and not ends_in_hiragana else role


cdef void settle_roles(Block block, Tagset tagset, const Word* words, size_t count) noexcept nogil:
    cdef size_t k, run_end = 0
    cdef bint is_address = False
    cdef Word word, before = Word(0, 0)
    cdef WordRole role
    for k in range(count):
        word = words[k]
        if word.start >= run_end:
            run_end = address_end(block, word.start, &is_address)
        role = role_of_word(block, word)
        if is_address:
            role = FUNCTION
        elif not tagset.is_chinese:
            role = japanese_role(block, tagset, before if before.end == word.start else Word(0, 0), word)
        block.codes[word.start], before = with_role(block.codes[word.start], role), word


cdef size_t compound_size(Block block, const Word* words, size_t count) noexcept nogil:
    """How many words make the compound that starts with the first. A rule of the user's keeps its cuts."""
    cdef size_t k, size = 1
    cdef WordRole role, last = PREFIX
    for k in range(count):
        role = role_of_word(block, words[k])
        if role not in (NOMINAL, STEM, PREFIX, SUFFIX) or role == SUFFIX and last == PREFIX or role == PREFIX and last != PREFIX:
            break
        if k and (words[k].start != words[k - 1].end or block.cuts[words[k].start] & (FROM_USER | IN_RULE) == FROM_USER | IN_RULE):
            break
        if role != PREFIX and (role != STEM or last != PREFIX):
            size = k + 1
        last = role
    return size


cdef int join_compound(Block block, Tagset tagset, const Word* words, size_t count) except -1 nogil:
    """It is tagged as its last noun is."""
    cdef Word whole = Word(words[0].start, words[count - 1].end)
    cdef Buffer* reading = &block.scratch.joined_reading
    cdef Span head = tagset.noun
    cdef size_t k
    reading.size = 0
    for k in range(count):
        append_reading(reading, label_of(block, READING, words[k]), tagset.is_chinese)
        if role_of_word(block, words[k]) == NOMINAL:
            head = label_of(block, FEATURES, words[k])
        if k:
            block.cuts[words[k].start] = 0
    if tagset.reads_hiragana:
        in_other_kana(contents(reading), False, reading)
    cdef Recipe recipe = Recipe(head, POS_FIELDS, surface(block, whole), contents(reading), contents(reading), NULL, 0)
    cdef Span features = contents(compose_features(block, None, tagset, &recipe))
    tagset.describe(block, whole, features, tagset.classify(features), False)
    block.codes[whole.start] = with_role(block.codes[whole.start], NOMINAL)
    return block.set_label(LEMMA, block.offsets[whole.start], NULL, 0)


cdef int choose_in_line(Block block, Tagset tagset, const Word* words, size_t count) except -1 nogil:
    cdef size_t k = 0, size
    settle_roles(block, tagset, words, count)
    while k < count:
        size = compound_size(block, words + k, count - k) if tagset.compounds else 1
        if size > 1:
            join_compound(block, tagset, words + k, size)
        if not tagset.is_wanted(block.codes[words[k].start]):
            block.cuts[words[k].start] |= DROPPED
        k += size
    return 0


cdef int choose_words(Block block, Tagset tagset) except -1 nogil:
    cdef Buffer* line = &block.scratch.line_words
    cdef Word word = Word(0, 0)
    line.size = 0
    while word.end < block.count:
        if next_word(block, &word):
            append(line, &word, sizeof(Word))
        else:
            choose_in_line(block, tagset, <const Word*>line.data, line.size // sizeof(Word))
            line.size = 0
    return 0
