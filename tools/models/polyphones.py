"""Corrects the readings of characters that have several, by the labelled sentences of CPP."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from chinese_lists import rows_of
from pinyin import Pinyin

MARK = "▁"
HELD_OUT_STEP = 10  # every such sentence is left for the benchmark
# The weight of the reading that we would give, at each step from the most general key to the word itself.
# CPP has more than its share of rare readings, so that has to be outvoted clearly.
PRIORS = (2.5, 2.5, 1.5, 1.5)
Tagger = Callable[[str], list[tuple[str, int, int, str]]]


class Polyphones:
    def __init__(self, pinyin: Pinyin) -> None:
        self._pinyin = pinyin
        self._counts = defaultdict[tuple[object, ...], Counter[str]](Counter)

    def _keys(self, word: str, tag: str, place: int, given: str) -> Iterator[tuple[object, ...]]:
        kind = "alone" if len(word) == 1 else "listed" if self._pinyin.is_listed(word) else "new"
        is_surname = tag == "nr" and place == 0
        yield word[place], given, kind, is_surname
        yield word[place], given, kind, is_surname, tag[:2] if tag[:1] == "n" else tag[:1]
        yield (word, place) if len(word) > 1 else (word, given, is_surname)
        yield word, place, tag

    def learn(self, path: str, tagged: Tagger) -> None:
        for number, (sentence, label) in enumerate(rows_of(path), 1):
            at = sentence.index(MARK)
            for word, start, end, tag in tagged(sentence.replace(MARK, "")) if number % HELD_OUT_STEP else ():
                given = self._pinyin.syllables(word, tag) if start <= at < end else []
                if len(given) == len(word):
                    for key in self._keys(word, tag, at - start, given[at - start]):
                        self._counts[key][label.replace("u:", "ü")] += 1

    def _corrected(self, word: str, tag: str, place: int, given: str) -> str:
        best = given
        steps = list(zip(self._keys(word, tag, place, given), PRIORS, strict=True))
        # The dictionary's reading of a word yields only to labels of that very word.
        for key, prior in steps[2:] if len(word) > 1 and self._pinyin.is_listed(word) else steps:
            if counts := self._counts.get(key):
                rival, count = counts.most_common(1)[0]
                is_clear = count > counts[best] * (1.5 if len(word) == 1 else 1) + prior - 1
                best = rival if is_clear else best
        return best

    def syllables(self, word: str, tag: str) -> list[str]:
        given = self._pinyin.syllables(word, tag)
        if len(given) != len(word):
            return given
        return [self._corrected(word, tag, place, syllable) for place, syllable in enumerate(given)]

    def in_new_word(self, character: str, is_surname: bool) -> list[str]:
        """Its syllable as a part of a word that no list has."""
        word, tag = (character + "〓", "nr") if is_surname else ("〓" + character, "")
        return self.syllables(word, tag)[not is_surname :][:1]
