"""Four analyses of one text, character by character, and the features that they give each gap."""

import itertools
import re
import zlib
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from judged_words import LINE_BITS, Analysis
from numpy.typing import NDArray
from word_labels import GATHERED, JUMANDIC, NAME, PERSON, SOURCES

from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines

Numbers = NDArray[Any]

SCRIPTS = ("\n", "[ぁ-ゖ]", "[ァ-ヺー]", "[〇一二三四五六七八九十百千万億兆]", "[㐀-鿿々〆]", r"\d", r"\w")
EDGE, HIRAGANA, KATAKANA, _, _, DIGIT, LETTER, OTHER = range(len(SCRIPTS) + 1)
FEATURE_BITS = 22
MIXER = np.uint32(0x9E3779B1)
BASE = 0x9E3779B97F4A7C15  # of the polynomial by which a stretch of text is hashed
MARGIN = 4  # edges around a passage, so that no feature reaches out of it
CHARACTERS_AT_ONCE = 50_000
FREE_KINDS = ("noun", "adjective", "adjectival", "verb", "adverb", "interjection")


def source_bits(letters: str) -> int:
    return sum(1 << SOURCES.index(letter) for letter in letters)


def _script_table() -> Numbers:
    scripts, everything = np.full(0x10000, OTHER, np.uint32), "".join(map(chr, range(0x10000)))
    for script, pattern in reversed(list(enumerate(SCRIPTS))):
        scripts[[match.start() for match in re.finditer(pattern, everything)]] = script
    return scripts


SCRIPT_OF = _script_table()


def symbols_of(text: str) -> Numbers:
    """Both widths of ASCII are one, and so are all digits and all ASCII letters."""
    points = np.frombuffer(text.encode("utf-32-le"), np.uint32).clip(max=0xFFFF)
    points[(points > 0xFF00) & (points < 0xFF5F)] -= 0xFEE0
    points[SCRIPT_OF[points] == DIGIT] = ord("1")
    points[(SCRIPT_OF[points] == LETTER) & (points < 0x80)] = ord("A")
    return points


class Stretches:
    """Hashes any stretch of some symbols in constant time."""

    def __init__(self, symbols: Numbers) -> None:
        powers, self._inverses = (
            np.cumprod(np.full(len(symbols) + 1, factor, np.uint64))
            for factor in (BASE, pow(BASE, -1, 1 << 64))
        )
        self._sums = np.cumsum(np.append(np.uint32(0), symbols) * powers)

    def hashes(self, starts: Numbers, ends: Numbers) -> Numbers:
        hashes: Numbers = (self._sums[ends] - self._sums[starts]) * self._inverses[starts]
        return hashes


class Listings:
    """Which dictionaries list a word, from what word_labels.py writes."""

    def __init__(self, path: str) -> None:
        words, sources, _ = zip(*(line.split("\t") for line in read_lines(path, InputOptions())), strict=True)
        ends = np.cumsum(list(map(len, words)))
        hashes = Stretches(symbols_of("".join(words))).hashes(np.append(0, ends[:-1]), ends)
        order = np.argsort(hashes)
        self._hashes, self._sources = hashes[order], np.array(list(map(source_bits, sources)))[order]

    def sources(self, hashes: Numbers) -> Numbers:
        different, places = np.unique(hashes, return_inverse=True)
        found = np.searchsorted(self._hashes, different).clip(max=len(self._hashes) - 1)
        return np.where(self._hashes[found] == different, self._sources[found], 0)[places]


class Words(NamedTuple):
    """One analyser's. The arrays by character say which word it is in; those by row describe the words."""

    rows: Numbers  # by character
    starts_word: Numbers  # by character
    traits: Numbers  # by row: hashes of its word, tag and first two features, and whether it is a guess
    is_free: Numbers  # by row: is it a word of content, which stands by itself?


class Passage(NamedTuple):
    """Whole lines, each with its LF, which is a word."""

    text: str
    analyses: list[Words]


def _traits(analysis: Analysis, tag_fields: int) -> Numbers:
    def traits_of(word: str, fields: list[str]) -> list[int]:
        texts = word, ",".join(fields[:tag_fields]), ",".join(fields[:2])
        return [*(zlib.crc32(text.encode()) for text in texts), fields[tag_fields] in ("", "*")]

    return np.array([traits_of(row.word, row.fields) for row in analysis.rows], np.uint32)


def passages(analyses: Sequence[Analysis]) -> Iterator[Passage]:
    """jumandic's analysis is first. A line is left out if the analysers disagree on its length."""
    lines = [analysis.starts >> LINE_BITS for analysis in analyses]
    sizes = [np.bincount(line, each.ends - each.starts) for line, each in zip(lines, analyses, strict=True)]
    is_kept = (np.array(sizes) == sizes[0]).all(axis=0)
    all_words = []
    for number, (line, analysis) in enumerate(zip(lines, analyses, strict=True)):
        rows, lengths = (
            array[is_kept[line]] for array in (analysis.numbers, analysis.ends - analysis.starts)
        )
        starts_word = np.zeros(lengths.sum(), np.bool_)
        starts_word[np.cumsum(lengths) - lengths] = True
        is_free = np.array([row.kind in FREE_KINDS for row in analysis.rows])
        traits = _traits(analysis, 6 if number else 4)
        all_words.append(Words(np.repeat(rows, lengths), starts_word, traits, is_free))
    spellings = np.array([row.word for row in analyses[-1].rows], object)
    text, start = "".join(spellings[all_words[-1].rows[all_words[-1].starts_word]]), 0
    while start < len(text):
        end = text.find("\n", start + CHARACTERS_AT_ONCE) + 1 or len(text)
        own = [Words(rows[start:end], starts[start:end], *by_row) for rows, starts, *by_row in all_words]
        yield Passage(text[start:end], own)
        start = end


class Gaps:
    """The gap before each character of a passage."""

    def __init__(self, passage: Passage, listings: Listings) -> None:
        self._passage, self._listings = passage, listings
        self._symbols = np.pad(symbols_of(passage.text), MARGIN, constant_values=ord("\n"))
        self._stretches = Stretches(self._symbols)
        self._places = np.arange(len(passage.text)) + MARGIN
        self._cuts = [np.pad(words.starts_word, MARGIN, constant_values=True) for words in passage.analyses]
        self._scripts = SCRIPT_OF[self._symbols]
        self._votes: Numbers = np.packbits(self._cuts, 0, bitorder="little")[0].astype(np.uint32)
        self.votes = self._at(self._votes, 0)  # a bit for each analyser that cuts there
        self.all_votes = (1 << len(self._cuts)) - 1
        self.script_before, self.script_after = self._at(self._scripts, -1), self._at(self._scripts, 0)
        self._script_pair = self.script_before * 8 + self.script_after
        self._setting = self.votes * 64 + self._script_pair

    def are_in_kana_words(self) -> Numbers:
        """Between two hiragana of a free word that the other three analysers have, whatever jumandic says."""
        others = self._passage.analyses[1:]
        spellings = [words.traits[words.rows, 0] for words in others]
        found: Numbers = (self._script_pair == HIRAGANA * 9) & (self.votes >> 1 == 0)
        for words, spelling in zip(others, spellings, strict=True):
            found &= words.is_free[words.rows] & (spelling == spellings[0])
        return found

    def _at(self, values: Numbers, offset: int) -> Numbers:
        return values[MARGIN + offset :][: len(self._places)]

    def _nearest(self, is_cut: Numbers) -> tuple[Numbers, Numbers]:
        """The last of these cuts before each gap, and the first after it."""
        cuts, passed = np.flatnonzero(is_cut), np.cumsum(is_cut)
        return cuts[self._at(passed, -1) - 1], cuts[self._at(passed, 0)]

    def _listed(self, starts: Numbers, ends: Numbers) -> list[Numbers]:
        """The sources of the piece before the gap, of the one after it, and of their join."""
        spans = (starts, self._places), (self._places, ends), (starts, ends)
        return [self._listings.sources(self._stretches.hashes(*span)) for span in spans]

    def _of_characters(self) -> Iterator[tuple[Numbers, ...]]:
        symbol, script = (
            {k: self._at(each, k) for k in range(-3, 3)} for each in (self._symbols, self._scripts)
        )
        for length, first, last in ((1, -2, 1), (2, -3, 1), (3, -3, 0)):
            for start in range(first, last + 1):
                yield tuple(symbol[start + k] for k in range(length))
        pair, votes, setting = self._script_pair, self.votes, self._setting
        before, after = self._at(self._votes, -1), self._at(self._votes, 1)
        yield from [(pair,), (pair, script[-2]), (pair, script[1]), (setting, script[-2], script[1])]
        yield from [tuple(script.values()), (script[-1], symbol[0]), (symbol[-1], script[0])]
        yield from [(votes,), (setting,), (setting, before), (setting, after), (setting, before, after)]
        yield from [(votes, symbol[-1]), (votes, symbol[0]), (votes, symbol[-1], symbol[0])]

    def _of_pieces(self, left: Numbers, right: Numbers) -> Iterator[tuple[Numbers, ...]]:
        """The pieces reach to the nearest cuts of any analyser, and the stretches to those of all."""
        pair, votes, setting, places = self._script_pair, self.votes, self._setting, self._places
        start, end = self._nearest(self._votes > 0)
        sizes = (places - start).clip(max=5), (end - places).clip(max=5)
        yield from [(setting, *sizes), (votes, left), (votes, right), (left, right)]
        yield from [(left, sizes[1], pair), (right, sizes[0], pair)]
        own = source_bits(JUMANDIC + GATHERED)
        first, second, join = listed = self._listed(start, end)
        yield from [(pair, join, (end - start).clip(max=5)), (setting, join)]
        yield from [(pair, first, sizes[0]), (pair, second, sizes[1]), (setting, *map(_standing, listed))]
        yield pair, *(sources & own for sources in listed), *(size.clip(max=3) for size in sizes)
        start, end = self._nearest(self._votes == self.all_votes)
        listed, sizes = self._listed(start, end), ((places - start).clip(max=6), (end - places).clip(max=6))
        yield from [(setting, *sizes), (setting, listed[2]), (setting, *(each & own for each in listed))]
        yield pair, *map(_standing, listed), *(size.clip(max=4) for size in sizes)

    def _of_katakana(self) -> Iterator[tuple[Numbers, ...]]:
        """Outside a run of katakana, each of these is one constant."""
        is_katakana = self._scripts == KATAKANA
        start, end = self._nearest(~(is_katakana & np.roll(is_katakana, 1)))
        first, second, join = listed = self._listed(start, end)
        before, after = (self._places - start).clip(max=6), (end - self._places).clip(max=6)
        own, names = source_bits(JUMANDIC + GATHERED), source_bits(PERSON + NAME)
        is_by_a_dot = (self._symbols[start - 1] == ord("・")) | (self._symbols[end] == ord("・"))
        for parts in [
            (self.votes, *map(_standing, listed)),
            (join, first > 0, second > 0),
            (join & (own | names), first & own, second & own, before.clip(max=3), after.clip(max=3)),
            (first, before, second > 0),
            (second, after, first > 0),
            (self.votes, before, after, is_by_a_dot),
        ]:
            yield tuple((part + 1) * (self._script_pair == KATAKANA * 9) for part in parts)

    def _of_words(self, words: Words, cuts: Numbers, *pieces: Numbers) -> Iterator[tuple[Numbers, ...]]:
        """Each has one meaning where the analyser cuts, and another inside its word."""
        pair, votes, places = self._script_pair, self.votes, self._places
        rows, (start, end) = np.pad(words.rows, MARGIN, constant_values=words.rows[-1]), self._nearest(cuts)
        word, tag, pos, is_guess = words.traits[rows[places]].T
        last_word, last_tag, last_pos, _ = words.traits[rows[places - 1]].T
        earlier_pos, later_pos = words.traits[rows[start - 1], 2], words.traits[rows[end], 2]
        sizes = (places - start).clip(max=4), (end - places).clip(max=4)
        is_cut = self._at(cuts, 0)
        for parts in [
            (pair, is_guess),
            (last_tag, votes),
            (tag, votes),
            (last_word, word, (places - start) * ~is_cut),
            (pair, *sizes, last_pos, pos),
        ]:
            yield is_cut, *parts
        for piece, parts in zip(pieces, [(last_word, pos), (last_pos, word)], strict=True):
            yield is_cut, np.where(is_cut, parts[0], tag), np.where(is_cut, parts[1], piece)
        for parts in [
            (last_tag, tag),
            (last_pos, pos, votes),
            (last_tag, word, votes),
            (earlier_pos, last_pos, pos),
            (last_pos, pos, later_pos),
        ]:
            yield tuple(part * is_cut for part in parts)

    def features(self) -> Iterator[Numbers]:
        """For each template, the number of each gap's feature."""
        start, end = self._nearest(self._votes > 0)
        pieces = self._stretches.hashes(start, self._places), self._stretches.hashes(self._places, end)
        left, right = (piece >> np.uint64(32) for piece in pieces)
        templates = itertools.chain(
            self._of_characters(),
            self._of_pieces(left, right),
            self._of_katakana(),
            *(
                self._of_words(*pair, left, right)
                for pair in zip(self._passage.analyses, self._cuts, strict=True)
            ),
        )
        for number, parts in enumerate(templates):
            hashes = np.full(len(self._places), zlib.crc32(bytes([number])), np.uint32)
            for part in parts:
                hashes ^= hashes >> 15
                hashes += part.astype(np.uint32, copy=False)
                hashes *= MIXER
            yield hashes >> 32 - FEATURE_BITS


def _standing(sources: Numbers) -> Numbers:
    """2 for jumandic's own words, 1 for any others that are listed, and else 0."""
    return (sources & source_bits(JUMANDIC) > 0).astype(np.uint32) + (sources > 0)
