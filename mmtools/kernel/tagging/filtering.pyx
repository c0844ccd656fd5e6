"""Joins compounds, and leaves out the words that the request does not want. A word's role depends on its neighbours."""

from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset

from mmtools.kernel.core.bitmap cimport take_lowest
from mmtools.kernel.core.block cimport (
    FEATURES, FROM_USER, IN_RULE, READING, Block, Word, atom_kind, first_point, or_default, surface,
)
from mmtools.kernel.core.characters cimport DIGIT, HAN, HIRAGANA, KATAKANA, cannot_start_word
from mmtools.kernel.core.memory cimport Buffer, Span, append, append_span, contents
from mmtools.kernel.core.rows cimport (
    FIRST_OWN_ROW, LINE_END, ROW_LABELS, UNIVERSAL_MASK, TaggedWord, add_row, row_label, stored_row, tagged_count,
    tagged_words, word_of,
)
from mmtools.kernel.core.word_table cimport Probe, WordSlot, probe_for, slot_with, value_for
from mmtools.kernel.tagging.compose cimport Recipe, append_reading, compose_features
from mmtools.kernel.tagging.labelling cimport Labeller, packed_choice, spell_as_usual, take_choice
from mmtools.kernel.tagging.tagset cimport POS_FIELDS, Tagset, in_other_kana
from mmtools.kernel.tagging.traits cimport (
    ADJ, ADP, APART, FUNCTION, HELPER, IS_COMPOSED, LIST_BITS, MAY_BE_IN_PARTICLE, NOMINAL, NOUN, NUM, PART, PREFIX,
    PROPN, PUNCT, STEM, SUFFIX, SYM, TAGSET_BITS, VERB, WordRole, role_in, with_role,
)
from mmtools.kernel.tagging.usual_text cimport given_surface, given_text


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


cdef WordRole japanese_role(Block block, Tagset tagset, const TaggedWord* tagged, const TaggedWord* before) noexcept nogil:
    """`before` is NULL unless it touches the word."""
    cdef Word word = word_of(tagged)
    cdef uint32_t traits = tagged.traits, traits_before = 0 if before == NULL else before.traits & TAGSET_BITS
    cdef WordRole role = role_in(traits)
    cdef bint ends_in_hiragana = atom_kind(block, word.end - 1) == HIRAGANA, is_short = word.end - word.start == 1
    if traits & MAY_BE_IN_PARTICLE and traits_before and value_for(&tagset.particles.table, surface(block, Word(before.start, word.end))):
        return FUNCTION
    if role == HELPER and traits_before:
        if role_in(traits_before) in (NOMINAL, SUFFIX) or (block.keys[word.start - 1] in (0x3066, 0x3067) and traits_before & UNIVERSAL_MASK != ADP):  # て, で
            return FUNCTION
    if role in (NOMINAL, APART, SUFFIX) and traits_before & UNIVERSAL_MASK == NUM and traits & UNIVERSAL_MASK not in (VERB, ADJ):
        if is_short or role == SUFFIX or atom_kind(block, word.start) == KATAKANA:  # a counter
            return FUNCTION
    if word.end - word.start == 2 and atom_kind(block, word.start) == DIGIT and atom_kind(block, word.start + 1) == HAN:
        return FUNCTION  # IPADIC lists a number and its counter as one word, as in 5月
    if is_short and cannot_start_word(block.keys[word.start]):
        return FUNCTION
    if ends_in_hiragana and (is_short and role == NOMINAL or role == SUFFIX and traits & UNIVERSAL_MASK == PART):
        return FUNCTION
    return STEM if role == APART and traits & UNIVERSAL_MASK == ADJ and not ends_in_hiragana else role


cdef void settle_roles(Block block, Tagset tagset, TaggedWord* words, size_t count) noexcept nogil:
    cdef size_t k, run_end = 0
    cdef bint is_address = False, touches
    for k in range(count):
        if words[k].start >= run_end:
            run_end = address_end(block, words[k].start, &is_address)
        if is_address:
            words[k].traits = with_role(words[k].traits, FUNCTION)
        elif not tagset.is_chinese:
            touches = k and words[k - 1].end == words[k].start
            words[k].traits = with_role(
                words[k].traits, japanese_role(block, tagset, words + k, words + k - 1 if touches else NULL)
            )


cdef size_t compound_size(Block block, const TaggedWord* words, size_t count) noexcept nogil:
    """How many words make the compound that starts with the first. A rule of the user's keeps its cuts."""
    cdef size_t k, size = 1
    cdef WordRole role, last = PREFIX
    for k in range(count):
        role = role_in(words[k].traits)
        if role not in (NOMINAL, STEM, PREFIX, SUFFIX) or role == SUFFIX and last == PREFIX or role == PREFIX and last != PREFIX:
            break
        if k and (words[k].start != words[k - 1].end or block.cuts[words[k].start] & (FROM_USER | IN_RULE) == FROM_USER | IN_RULE):
            break
        if role != PREFIX and (role != STEM or last != PREFIX):
            size = k + 1
        last = role
    return size


cdef int make_compound(Block block, Tagset tagset, TaggedWord* words, size_t count, size_t head) except -1 nogil:
    """The first word gets the row and the traits of the whole."""
    cdef Word whole = Word(words[0].start, words[count - 1].end)
    cdef Buffer* reading = &block.scratch.joined_reading
    cdef Span labels[ROW_LABELS]
    cdef Span part
    cdef size_t k
    reading.size = 0
    for k in range(count):
        part = or_default(block, READING, word_of(words + k), row_label(block, words + k, READING))
        append_reading(reading, part, tagset.is_chinese)
    if tagset.reads_hiragana:
        in_other_kana(contents(reading), False, reading)
    cdef Span features = row_label(block, words + head, FEATURES) if head < count else tagset.noun
    cdef Recipe recipe = Recipe(features, POS_FIELDS, surface(block, whole), contents(reading), contents(reading), NULL, 0)
    memset(labels, 0, sizeof(labels))
    labels[<int>FEATURES] = contents(compose_features(block, None, tagset, &recipe))
    cdef uint32_t traits = tagset.describe(block, whole, tagset.classify(labels[<int>FEATURES]), False, labels)
    spell_as_usual(block, whole, labels)
    words[0].row, words[0].traits = add_row(block, labels, 0), with_role(traits, NOMINAL) | IS_COMPOSED
    return 0


cdef int join_compound(Block block, Tagset tagset, TaggedWord* words, size_t count) except -1 nogil:
    """The first word becomes the whole, which is tagged as its last noun is."""
    cdef Buffer* key = &block.scratch.compound_key
    cdef uint32_t k, length, head = count, no_row = LINE_END
    key.size = 0
    append(key, &no_row, 4)  # the other keys of this table start with a word's row
    append(key, &head, 4)
    for k in range(count):
        length = words[k].end - words[k].start
        append(key, &words[k].row, 4)
        append(key, &length, 4)
        if role_in(words[k].traits) == NOMINAL:
            head = k
        if k:
            block.cuts[words[k].start] = 0
    append(key, &head, 4)
    append_span(key, given_surface(given_text(block), Word(words[0].start, words[count - 1].end)))
    cdef Probe probe = probe_for(contents(key))
    cdef WordSlot* slot = slot_with(&block.own.varied_rows, &probe)
    if not slot.value:
        make_compound(block, tagset, words, count, head)
        slot.value = packed_choice(words)
    take_choice(words, slot.value)
    words[0].end = words[count - 1].end
    return 0


cdef Py_ssize_t filter_by_roles(Block block, Tagset tagset) except -1 nogil:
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
            kept += tagset.is_wanted[words[k].traits & TAGSET_BITS]
            k += size
        words[kept] = words[k]
        kept, k = kept + 1, k + 1
    return kept


cdef size_t filter_by_traits(Block block, Tagset tagset) noexcept nogil:
    cdef TaggedWord* words = tagged_words(block)
    cdef size_t k, first = 0, kept = 0
    cdef uint64_t wanted
    while first < tagged_count(block):
        wanted = 0
        for k in range(first, min(first + 64, tagged_count(block))):
            wanted |= <uint64_t>(tagset.is_wanted[words[k].traits & TAGSET_BITS] | (words[k].row == LINE_END)) << k - first
        while wanted:
            words[kept] = words[first + take_lowest(&wanted)]
            kept += 1
        first += 64
    return kept


cdef void add_list_bits(Block block, Labeller labeller) noexcept nogil:
    """To the words with stored rows. A mark that the dictionary calls a noun is in no list of nouns."""
    cdef TaggedWord* words = tagged_words(block)
    cdef uint32_t of_tag
    cdef size_t k
    for k in range(tagged_count(block)):
        if words[k].row < FIRST_OWN_ROW:
            of_tag = (<const uint32_t*>labeller.tag_traits.buffer.data)[stored_row(&block.stored, words[k].row).tag]
            if not (words[k].traits & UNIVERSAL_MASK in (PUNCT, SYM) and of_tag & UNIVERSAL_MASK in (NOUN, PROPN)):
                words[k].traits |= of_tag & LIST_BITS


cdef int filter_words(Block block, Labeller labeller) except -1 nogil:
    if labeller.tagset.names_own_tags:
        add_list_bits(block, labeller)
    if labeller.tagset.content or labeller.tagset.compounds:
        block.tagged_words.size = filter_by_roles(block, labeller.tagset) * sizeof(TaggedWord)
    elif labeller.tagset.is_filtering:
        block.tagged_words.size = filter_by_traits(block, labeller.tagset) * sizeof(TaggedWord)
    return 0
