# A record holds all that the tagger knows of a word, whatever its neighbours are: its choices, and what the
# chooser needs to pick one. The table of a bundled dictionary has one for each common word:
#
#     |行った|9|0|2|row of 行う, traits|row of 行く, traits|the chooser's part|
#            ^ | | `- the number of choices
#            | | `--- whether the spelling is in an unusual form
#            | `----- the size of the spelling
#            `------- the record's place
#
# A worker makes a record of its own for any other word. That has an Analysis before it, in the place of the
# spelling, and each of its choices is finished when it is first picked.

from libc.stdint cimport uint16_t, uint32_t, uint64_t, uint8_t

from mmtools.kernel.core.rows cimport TaggedWord

cdef enum:
    RECORD_ALIGNMENT = 4  # a place counts in these
    OWN_RECORD = 1 << 30  # in a place: it is in OwnWords.records

cdef struct Record:
    uint8_t spelling_size
    uint8_t is_unusual
    uint16_t choice_count

cdef struct Choice:
    uint32_t row
    uint32_t traits

cdef struct Analysis:  # of a word that is not one entry of the dictionary
    uint32_t first_piece  # in OwnWords.pieces, where their places count from the start of the word
    uint32_t piece_count
    uint32_t has_own_lemma  # an inflected form whose entries have a better lemma than the method found

cdef struct Batch:  # the words of whole lines
    size_t count
    TaggedWord* words
    const uint32_t* places
    const Record** records
    const uint64_t* doubtful  # a bit for each word that has several choices
    const uint16_t* picks
    const uint8_t* neighbour_traits  # for each word, and 0 for 64 more; see traits.pxd


cdef inline const Record* record_at(const uint8_t* store, size_t place) noexcept nogil:
    return <const Record*>(store + place % OWN_RECORD * RECORD_ALIGNMENT)


cdef inline Choice* choices_of(const Record* record) noexcept nogil:
    return <Choice*>(record + 1)


cdef inline const void* choosers_part(const Record* record) noexcept nogil:
    return choices_of(record) + record.choice_count


cdef inline const Analysis* analysis_of(const Record* own_record) noexcept nogil:
    return <const Analysis*>own_record - 1
