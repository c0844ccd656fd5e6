from mmtools.kernel.core.block cimport Block
from mmtools.kernel.core.memory cimport Buffer, Span
from mmtools.kernel.methods.lattice.dictionary cimport Dictionary
from mmtools.kernel.methods.lattice.search cimport Chosen
from mmtools.kernel.tagging.tagset cimport Tagset

cdef struct Recipe:  # for the features of a word that is not one entry of the dictionary
    Span head           # features, whose first fields are kept
    size_t kept_fields
    Span lemma
    Span reading        # or empty, for those of the pieces
    Span sound          # likewise
    const Chosen* pieces  # last first
    size_t piece_count

cdef const Buffer* compose_features(Block block, Dictionary dictionary, Tagset tagset, const Recipe* recipe) except NULL nogil
cdef int append_reading(Buffer* readings, Span reading, bint is_pinyin) except -1 nogil
