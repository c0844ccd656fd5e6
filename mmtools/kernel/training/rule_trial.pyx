"""Longest match over a lexicon that can be edited, and a corpus that follows its edits."""

cimport cython
from cpython.unicode cimport PyUnicode_READ_CHAR, PyUnicode_Substring
from libc.stdint cimport uint32_t, uint8_t

from mmtools.kernel.core.memory cimport View

from array import array

cdef bytes ONE_WORD = b"\1"


@cython.final
cdef class LengthIndex:
    """Zhao's index: a hash on the first character, then groups by length, longest first.

    An entry's value has a byte for each character, which is 1 where a word starts.
    """

    cdef dict groups_by_first

    def __cinit__(self):
        self.groups_by_first = {}

    cdef dict group_of(self, str key):
        cdef list groups = self.groups_by_first.setdefault(ord(key[0]), [])
        cdef Py_ssize_t place = 0
        while place < len(groups) and groups[place][0] > len(key):
            place += 1
        if place == len(groups) or groups[place][0] != len(key):
            groups.insert(place, (len(key), {}))
        return groups[place][1]

    def __contains__(self, str key):
        return any([key in group[1] for group in self.groups_by_first.get(ord(key[0]), ())])

    cpdef bytes put(self, str key, bytes cuts):
        """Set an entry, or with None remove it, and return what it was."""
        cdef dict group = self.group_of(key)
        earlier = group.pop(key, None)
        if cuts is not None:
            group[key] = cuts
        return earlier

    cpdef bytes match(self, str text, Py_ssize_t start, Py_ssize_t end):
        """The cuts of the longest entry at start. An unmatched character is a word."""
        cdef list groups = self.groups_by_first.get(<uint32_t>PyUnicode_READ_CHAR(text, start))
        cdef tuple group
        cdef Py_ssize_t length
        if groups is not None:
            for group in groups:
                length = group[0]
                if start + length <= end:
                    cuts = (<dict>group[1]).get(PyUnicode_Substring(text, start, start + length))
                    if cuts is not None:
                        return cuts
        return ONE_WORD


cdef class Trial:
    """A text of symbols that ends in LF, its right cuts, and the cuts that the index makes now."""

    cdef readonly str text
    cdef readonly bytes gold
    cdef readonly bytearray cuts, entry_starts
    cdef LengthIndex index

    def __init__(self, LengthIndex index not None, str text not None, bytes gold not None):
        cdef Py_ssize_t position = 0
        if len(gold) != len(text) or not text.endswith("\n"):
            raise ValueError("the text must end in LF, and have a gold byte for each symbol")
        self.index, self.text, self.gold = index, text, gold
        self.cuts, self.entry_starts = bytearray(len(text) + 1), bytearray(len(text) + 1)
        self.cuts[len(text)] = self.entry_starts[len(text)] = 1
        while position < len(text):
            position += self.write(position, index.match(text, position, len(text)))

    cdef Py_ssize_t write(self, Py_ssize_t start, bytes entry) noexcept:
        cdef uint8_t* cuts = self.cuts
        cdef uint8_t* entry_starts = self.entry_starts
        cdef const uint8_t* entry_cuts = entry
        cdef Py_ssize_t k
        for k in range(len(entry)):
            cuts[start + k], entry_starts[start + k] = entry_cuts[k], k == 0
        return len(entry)

    cdef Py_ssize_t follow(self, Py_ssize_t length, occurrences, bytes entry, bint keep, Py_ssize_t worst) except? -1:
        """Return the errors saved by the entry that the index now has, or lacks, at these places."""
        cdef View view = View(occurrences)
        cdef const uint32_t* starts = <const uint32_t*>view.data
        cdef const uint8_t* gold = self.gold
        cdef const uint8_t* cuts = self.cuts
        cdef const uint8_t* entry_starts = self.entry_starts
        cdef const uint8_t* new_cuts
        cdef Py_ssize_t position = 0, gain = 0, k, i, size = len(self.text)
        cdef bytes found
        for i in range(view.size // 4):
            if starts[i] < position or not entry_starts[starts[i]]:
                continue
            k = 1
            while not entry_starts[starts[i] + k]:
                k += 1
            if k > length or (entry is None and k < length):
                continue
            position, found = starts[i], entry
            while True:  # until the new entries fall in with the old
                if found is None:
                    found = self.index.match(self.text, position, size)
                new_cuts = found
                for k in range(len(found)):
                    gain += (cuts[position + k] != gold[position + k]) - (new_cuts[k] != gold[position + k])
                position += self.write(position, found) if keep else len(found)
                found = None
                if entry_starts[position]:
                    break
            if gain < worst:
                break
        return gain

    def try_entry(self, str key, bytes entry, occurrences, Py_ssize_t least_gain, Py_ssize_t worst):
        """Set an entry, or with None remove it, if that saves least_gain errors. Return whether it did.

        `occurrences` is an array("I") of all the key's places in the text, in order. The trial is
        given up once the gain so far is below `worst`.
        """
        earlier = self.index.put(key, entry)
        if self.follow(len(key), occurrences, entry, False, worst) < least_gain:
            self.index.put(key, earlier)
            return False
        self.follow(len(key), occurrences, entry, True, -len(self.text))
        return True

    def wrong_spans(self):
        """(start, end) of each stretch between two right cuts that has only wrong ones inside."""
        cdef const uint8_t* gold = self.gold
        cdef const uint8_t* cuts = self.cuts
        cdef Py_ssize_t position, start = 0
        cdef bint is_wrong = False
        cdef list spans = []
        for position in range(len(self.text)):
            if gold[position] and cuts[position]:
                if is_wrong:
                    spans.append((start, position))
                start, is_wrong = position, False
            elif gold[position] or cuts[position]:
                is_wrong = True
        return spans


def places_by_key(hits, list keys):
    """Sort pyahocorasick's hits, each (last position, index of the key), into an array of starts a key."""
    cdef list places = [array("I") for _ in keys]
    cdef Py_ssize_t last, index
    for last, index in hits:
        places[index].append(last + 1 - len(<str>keys[index]))
    return places
