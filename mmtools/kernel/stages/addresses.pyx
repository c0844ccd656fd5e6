"""Finds URLs, mail addresses and technical terms among ASCII atoms, and joins their pieces."""

from libc.stdint cimport uint32_t
from libc.string cimport strchr

from mmtools.kernel.core.block cimport CUT, Block, atom_kind, count_graphemes
from mmtools.kernel.core.characters cimport DIGIT, LATIN, folded, read_point


cdef inline bint is_one_of(uint32_t key, const char* characters) noexcept nogil:
    return 0 < key < 128 and strchr(characters, key) != NULL


cdef inline bint is_alphanumeric(Block block, size_t atom) noexcept nogil:
    return atom_kind(block, atom) in (LATIN, DIGIT)


cdef inline bint hides_space(Block block, size_t atom) noexcept nogil:
    """A cut that is left between two letters or two digits is a space that a segmenter dropped."""
    return (
        block.cuts[atom] & CUT
        and is_alphanumeric(block, atom)
        and atom_kind(block, atom) == atom_kind(block, atom - 1)
    )


cdef size_t run_start(Block block, size_t atom, size_t floor) noexcept nogil:
    while atom > floor and atom_kind(block, atom - 1) == LATIN and not hides_space(block, atom):
        atom -= 1
    return atom


cdef bint spells_www(Block block, size_t start, size_t end) noexcept nogil:
    cdef size_t position = block.offsets[start]
    cdef uint32_t point
    while position < block.offsets[end]:
        position += read_point(block.text.data + position, &point)
        if folded(point) | 32 != b"w":
            return False
    return count_graphemes(block, start, end) == 3


cdef size_t url_end(Block block, size_t atom, size_t limit) noexcept nogil:
    """Punctuation at the end, and a bracket that the URL did not open, belong to the sentence."""
    cdef size_t end = atom, depth = 0
    cdef uint32_t key
    while atom < limit and not hides_space(block, atom):
        key = block.keys[atom]
        if key == b"(":
            depth += 1
        elif key == b")" and depth:
            depth -= 1
            end = atom + 1
        elif is_alphanumeric(block, atom) or is_one_of(key, b"/=#_-~%&+"):
            end = atom + 1
        elif not is_one_of(key, b".,:;?!@$*'"):
            break
        atom += 1
    return end


cdef size_t mailbox_start(Block block, size_t at_sign, size_t floor) noexcept nogil:
    cdef size_t atom = at_sign, start = at_sign
    while atom > floor and not hides_space(block, atom):
        atom -= 1
        if is_alphanumeric(block, atom):
            start = atom
        elif not is_one_of(block.keys[atom], b"._%+-"):
            break
    return start


cdef size_t domain_end(Block block, size_t atom, size_t limit) noexcept nogil:
    """The end of a name with a dot in it, or 0."""
    cdef size_t end = 0
    cdef bint dotted = False
    while atom < limit and not hides_space(block, atom):
        if block.keys[atom] == b"." and is_alphanumeric(block, atom - 1):
            dotted = True
        elif dotted and atom_kind(block, atom) == LATIN:
            end = atom + 1
        elif not is_alphanumeric(block, atom) and block.keys[atom] != b"-":
            break
        atom += 1
    return end


cdef size_t link_end(Block block, size_t atom, size_t start, size_t end, size_t* first) noexcept nogil:
    """Of the URL or mail address that this mark shows, which starts at `first`; or 0."""
    cdef const uint32_t* keys = block.keys
    first[0] = atom
    if keys[atom] == b":" and keys[atom + 1] == b"/" and keys[atom + 2] == b"/":
        first[0] = run_start(block, atom, start)
        return url_end(block, atom, end) if first[0] < atom else 0
    if keys[atom] == b"." and is_alphanumeric(block, atom + 1):
        first[0] = run_start(block, atom, start)
        return url_end(block, atom, end) if spells_www(block, first[0], atom) else 0
    if keys[atom] == b"@":
        first[0] = mailbox_start(block, atom, start)
        return domain_end(block, atom + 1, end)
    return 0


cdef void join_addresses(Block block, size_t start, size_t end) noexcept nogil:
    cdef size_t atom = start + 1, first, last
    while atom + 1 < end:
        last = link_end(block, atom, start, end, &first)
        if first < atom < last:
            join_all(block, first, last)
            atom = start = last
        atom += 1


cdef bint links_term(Block block, size_t atom) noexcept nogil:
    """Does this mark tie the letter or digit before it to the one after it?"""
    if not is_alphanumeric(block, atom + 1):
        return False
    if atom_kind(block, atom - 1) == DIGIT and atom_kind(block, atom + 1) == DIGIT:
        return is_one_of(block.keys[atom], b"-_.:/")
    return is_one_of(block.keys[atom], b"-_")


cdef size_t term_end(Block block, size_t atom, size_t limit) noexcept nogil:
    """Of the term whose first letter or digit this is."""
    atom += 1
    while atom < limit and not hides_space(block, atom) and (is_alphanumeric(block, atom) or links_term(block, atom)):
        atom += 1
    if atom_kind(block, atom - 1) == LATIN and block.keys[atom] == b"+" and block.keys[atom + 1] == b"+":
        return atom + 2
    if atom_kind(block, atom - 1) == LATIN and block.keys[atom] == b"#" and not is_alphanumeric(block, atom + 1):
        return atom + 1
    return atom


cdef void join_terms(Block block, size_t start, size_t end) noexcept nogil:
    cdef size_t atom = start, first
    while atom < end:
        if not is_alphanumeric(block, atom):
            atom += 1
            continue
        first = atom
        if atom > start and block.keys[atom - 1] == b"@" and not (atom > 1 and is_alphanumeric(block, atom - 2)):
            first -= 1
        atom = term_end(block, atom, end)
        join_all(block, first, atom)
