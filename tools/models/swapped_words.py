"""Makes lessons for n-gram weights by swapping words: python swapped_words.py ANALYSIS LISTED > TEXT

ANALYSIS is in MeCab's format, and each line of LISTED has a word and its tag.
"""

import functools
import itertools
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable

from japanese_teacher import HAN, KANA_SHARE, Variation, analyses

from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines

SWAPPED_SHARE, LISTED_SHARE, OVERLAPPING_SHARE = 0.6, 0.5, 0.3
LEAST_COUNT_OF_A_TRAP, COPIES_WITH_TRAPS = 20, 2
ADVERBIAL = re.compile("\t(副詞|名詞,時相名詞|名詞,普通名詞,副詞可能)")


class Swapping(Variation):
    """Swaps in listed words, which the text may lack, and words that spell a trap with their neighbour.

    A trap is a common word that lies across a cut, as 日本 does in 毎日 本.
    """

    def __init__(self, sentences: list[list[str]], listed: Iterable[str]) -> None:
        super().__init__(sentences)
        self._counts = Counter(map(self._words.__getitem__, itertools.chain.from_iterable(sentences)))
        self._listed = defaultdict[str, list[str]](list)
        for word, tag in (line.split("\t") for line in listed):
            self._listed[tag].append(word)
        self._by_start = defaultdict[tuple[str, str], list[str]](list)
        for tag, rows in {self._tags[row]: rows for row, rows in self._alike.items()}.items():
            for word in map(self._words.__getitem__, rows):
                self._by_start[tag, word[0]].append(word)
        self._trap_ends = defaultdict[str, list[str]](list)
        for word, count in self._counts.items():
            if len(word) == 2 and count >= LEAST_COUNT_OF_A_TRAP and all(map(HAN.match, word)):
                self._trap_ends[word[0]].append(word[1])
        self._overlapping = functools.cache(self._find_overlapping)

    def _find_overlapping(self, tag: str, last: str) -> list[str]:
        return [word for first in self._trap_ends[last] for word in self._by_start[tag, first]]

    def _is_likeliest(self, before: str, word: str) -> bool:
        """By their counts, would a reader cut the two where they meet?"""
        text, counts = before + word, self._counts
        others = (
            counts[text[:cut]] * counts[text[cut:]] for cut in range(1, len(text)) if cut != len(before)
        )
        return not counts[text] and counts[before] * counts[word] > max(others, default=0)

    def _other(self, row: str, before: str) -> str:
        chance, choose, tag = self._random.random, self._random.choice, self._tags[row]
        overlapping = self._overlapping(tag, before[-1]) if len(before) > 1 else []
        is_tried = overlapping and chance() < OVERLAPPING_SHARE
        if is_tried and self._is_likeliest(before, word := choose(overlapping)):
            return word
        if chance() < SWAPPED_SHARE:
            if self._listed[tag] and chance() < LISTED_SHARE:
                return choose(self._listed[tag])
            row = choose(self._alike[row])
        return self._kana[row] if row in self._kana and chance() < KANA_SHARE else self._words[row]

    def vary(self, rows: list[str]) -> list[str]:
        words = [""]
        for row in rows:
            words.append(self._other(row, words[-1]) if row in self._alike else self._words[row])
        return words[1:]

    def has_junction(self, rows: list[str]) -> bool:
        """Does an adverb or a word of time meet a word in kanji? There, traps do the most harm."""
        return any(
            ADVERBIAL.search(first) and self._trap_ends[self._words[first][-1]] and HAN.match(second)
            for first, second in itertools.pairwise(rows)
        )

    def overlaps_in(self, rows: list[str]) -> list[str]:
        """The sentence, with a trap wherever one can be made."""
        words = [self._words[row] for row in rows]
        for index, row in enumerate(rows[1:], 1):
            found = self._overlapping(self._tags[row], words[index - 1][-1]) if row in self._tags else []
            if found and len(words[index - 1]) > 1:
                word = self._random.choice(found)
                words[index] = word if self._is_likeliest(words[index - 1], word) else words[index]
        return words


if __name__ == "__main__":
    sentences = [list(map(sys.intern, rows)) for rows in analyses(sys.argv[1])]
    swapping = Swapping(sentences, read_lines(sys.argv[2], InputOptions()))
    with_junctions = list(filter(swapping.has_junction, sentences)) * COPIES_WITH_TRAPS
    lessons = itertools.chain(map(swapping.vary, sentences), map(swapping.overlaps_in, with_junctions))
    sys.stdout.writelines(" ".join(words) + "\n" for words in lessons)
