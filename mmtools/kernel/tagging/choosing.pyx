"""Joins compounds, and leaves out the words that the request does not want.

A word's role depends on its neighbours. Its row of the tagset, with that role, is left in block.codes.
"""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from mmtools.kernel.core.block cimport (
    FEATURES, FROM_USER, IN_RULE, READING, Block, Word, atom_kind, first_point, or_default, surface,
)
from mmtools.kernel.core.characters cimport DIGIT, HAN, HIRAGANA, KATAKANA, cannot_start_word
from mmtools.kernel.core.memory cimport Buffer, Span, append, contents
from mmtools.kernel.core.rows cimport (
    LINE_END, ROW_LABELS, TaggedWord, add_row, row_label, tagged_count, tagged_words, traits_of, word_of,
)
from mmtools.kernel.core.word_table cimport Probe, WordSlot, probe_for, slot_with, value_for
from mmtools.kernel.tagging.compose cimport Recipe, append_reading, compose_features
from mmtools.kernel.tagging.labelling cimport IS_COMPOSED, IS_WANTED, TAGSET_BITS, spell_as_usual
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


cdef void settle_roles(Block block, Tagset tagset, const TaggedWord* words, size_t count) noexcept nogil:
    cdef size_t k, run_end = 0
    cdef bint is_address = False
    cdef Word word, before = Word(0, 0)
    cdef WordRole role
    for k in range(count):
        word = word_of(words + k)
        block.codes[word.start] = traits_of(block, words[k].row) & TAGSET_BITS
        if word.start >= run_end:
            run_end = address_end(block, word.start, &is_address)
        role = role_of_word(block, word)
        if is_address:
            role = FUNCTION
        elif not tagset.is_chinese:
            role = japanese_role(block, tagset, before if before.end == word.start else Word(0, 0), word)
        block.codes[word.start], before = with_role(block.codes[word.start], role), word


cdef size_t compound_size(Block block, const TaggedWord* words, size_t count) noexcept nogil:
    """How many words make the compound that starts with the first. A rule of the user's keeps its cuts."""
    cdef size_t k, size = 1
    cdef WordRole role, last = PREFIX
    for k in range(count):
        role = role_of_word(block, word_of(words + k))
        if role not in (NOMINAL, STEM, PREFIX, SUFFIX) or role == SUFFIX and last == PREFIX or role == PREFIX and last != PREFIX:
            break
        if k and (words[k].start != words[k - 1].end or block.cuts[words[k].start] & (FROM_USER | IN_RULE) == FROM_USER | IN_RULE):
            break
        if role != PREFIX and (role != STEM or last != PREFIX):
            size = k + 1
        last = role
    return size


cdef Py_ssize_t compound_row(Block block, Tagset tagset, const TaggedWord* words, size_t count, size_t head) except -1 nogil:
    cdef Word whole = Word(words[0].start, words[count - 1].end)
    cdef Buffer* reading = &block.scratch.joined_reading
    cdef Span labels[ROW_LABELS]
    cdef size_t k
    reading.size = 0
    for k in range(count):
        append_reading(reading, or_default(block, READING, word_of(words + k), row_label(block, words[k].row, READING)), tagset.is_chinese)
    if tagset.reads_hiragana:
        in_other_kana(contents(reading), False, reading)
    cdef Span features = row_label(block, words[head].row, FEATURES) if head < count else tagset.noun
    cdef Recipe recipe = Recipe(features, POS_FIELDS, surface(block, whole), contents(reading), contents(reading), NULL, 0)
    memset(labels, 0, sizeof(labels))
    labels[<int>FEATURES] = contents(compose_features(block, None, tagset, &recipe))
    cdef uint32_t tag = tagset.describe(block, whole, tagset.classify(labels[<int>FEATURES]), False, labels)
    spell_as_usual(block, whole, labels)
    return add_row(block, labels, 0, 0, with_role(tag, NOMINAL) | IS_COMPOSED)


cdef int join_compound(Block block, Tagset tagset, TaggedWord* words, size_t count) except -1 nogil:
    """The first word becomes the whole, which is tagged as its last noun is."""
    cdef Buffer* key = &block.scratch.compound_key
    cdef uint32_t k, head = count, no_row = 0
    key.size = 0
    append(key, &no_row, 4)  # the keys of other variants start with a row
    for k in range(count):
        append(key, &words[k].row, 4)
        if role_of_word(block, word_of(words + k)) == NOMINAL:
            head = k
        if k:
            block.cuts[words[k].start] = 0
    append(key, &head, 4)
    cdef Probe probe = probe_for(contents(key))
    cdef WordSlot* slot = slot_with(&block.memo.variants, &probe)
    if not slot.value:
        slot.value = compound_row(block, tagset, words, count, head)
    words[0].end, words[0].row = words[count - 1].end, slot.value
    block.codes[words[0].start] = traits_of(block, slot.value)
    return 0


cdef Py_ssize_t choose_by_roles(Block block, Tagset tagset) except -1 nogil:
    cdef TaggedWord* words = tagged_words(block)
    cdef size_t k = 0, kept = 0, line_end, size
    while k < tagged_count(block):
        line_end = k
        while words[line_end].row != LINE_END:
            line_end += 1
        settle_roles(block, tagset, words + k, line_end - k)
        while k < line_end:
            size = compound_size(block, words + k, line_end - k) if tagset.compounds else 1
            if size > 1:
                join_compound(block, tagset, words + k, size)
            words[kept] = words[k]
            kept += tagset.is_wanted(block.codes[words[k].start])
            k += size
        words[kept] = words[k]
        kept, k = kept + 1, k + 1
    return kept


cdef size_t choose_by_rows(Block block) noexcept nogil:
    cdef TaggedWord* words = tagged_words(block)
    cdef size_t k, kept = 0
    for k in range(tagged_count(block)):
        words[kept] = words[k]
        kept += (traits_of(block, words[k].row) & IS_WANTED != 0) | (words[k].row == LINE_END)
    return kept


cdef int choose_words(Block block, Tagset tagset) except -1 nogil:
    if tagset.content or tagset.compounds:
        block.tagged_words.size = choose_by_roles(block, tagset) * sizeof(TaggedWord)
    elif tagset.is_filtering:
        block.tagged_words.size = choose_by_rows(block) * sizeof(TaggedWord)
    return 0
