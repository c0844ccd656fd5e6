# A word's traits are what stages ask of its tag, as bits. The lowest five are the number of its universal tag.

from libc.stdint cimport uint32_t

cdef enum:
    # These follow from the features and the lemma.
    IS_IN_POS = 1 << 5
    HAS_FINER_TAGS = 1 << 6  # only in a Tagset's table
    IS_IN_DROP_POS = 1 << 7
    ROLE_SHIFT = 8
    ROLE_MASK = 7 << ROLE_SHIFT
    MAY_BE_IN_PARTICLE = 1 << 11
    TAGSET_BITS = (1 << 12) - 1
    LIST_BITS = IS_IN_POS | IS_IN_DROP_POS
    # These bear on the readings of its neighbours.
    NEIGHBOUR_SHIFT = 12
    NUMERAL_BIT = 0
    KANJI_BIT = 1
    IS_NUMERAL = 1 << NEIGHBOUR_SHIFT + NUMERAL_BIT
    IS_KANJI = 1 << NEIGHBOUR_SHIFT + KANJI_BIT
    MAY_BE_COUNTER = 1 << 14
    # These say where its row came from.
    IS_UNFINISHED = 1 << 15     # the row is still its token's, and no other trait is set
    IS_COMPOSED = 1 << 16       # its features are not those of its token
    IS_USERS = 1 << 17          # the user says something of it
    ADDS_TO_FEATURES = 1 << 18  # ... that is a lemma or a reading
    IS_ONLY_LISTED = 1 << 19    # the dictionary has it, and the user says nothing better

# What a word is to --content and --compounds, in the order of ROLES.
cdef enum WordRole:
    FUNCTION, NOMINAL, APART, STEM, HELPER, PREFIX, SUFFIX

# In the order of UNIVERSAL_NAMES; those that the kernel need not tell apart come later.
cdef enum Universal:
    NO_UNIVERSAL, NOUN, PROPN, VERB, ADJ, AUX, PUNCT, SYM, NUM, PRON, PART, ADP


cdef inline WordRole role_in(uint32_t traits) noexcept nogil:
    return <WordRole>((traits & ROLE_MASK) >> ROLE_SHIFT)


cdef inline uint32_t with_role(uint32_t traits, WordRole role) noexcept nogil:
    return traits & ~<uint32_t>ROLE_MASK | <uint32_t>role << ROLE_SHIFT
