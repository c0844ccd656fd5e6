"""Divides a word's reading among its characters, by the readings that dictionaries give each kanji."""

import functools
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

KANJI = re.compile("[㐀-鿿々〆ヶ豈-﫿\U00020000-\U0003ffff]")
HIRAGANA = re.compile("[ぁ-ゖー]+")
TO_HIRAGANA = {point + 0x60: point for point in range(ord("ぁ"), ord("ゖ") + 1)}
SAME_SOUND = str.maketrans("ぢづをゐゑ", "じずおいえ")
UNVOICED = str.maketrans(
    "がぎぐげござじずぜぞだぢづでどばびぶべぼぱぴぷぺぽ", "かきくけこさしすせそたちつてとはひふへほはひふへほ"
)
CANNOT_START = "ぁぃぅぇぉゃゅょっんー"
LONGEST_READING = 6  # of one kanji
LEAST_WORDS = 2  # that must leave a kanji with a reading, before it counts as known


def sound_of(reading: str) -> str:
    """Spellings of one sound are the same in this, and so are the two readings of 日本."""
    return reading.translate(TO_HIRAGANA).translate(SAME_SOUND).replace("にっぽん", "にほん")


def without_okurigana(word: str, reading: str) -> tuple[str, str]:
    while word and word[-1:] == reading[-1:]:
        word, reading = word[:-1], reading[:-1]
    return word, reading


class KanjiReadings:
    def __init__(self, listed: Iterable[tuple[str, str]]) -> None:
        """From words and their readings in hiragana."""
        self._known = defaultdict[str, set[str]](set)
        pairs = list[tuple[str, str]]()
        for word, reading in sorted({without_okurigana(*pair) for pair in listed}):
            if all(map(KANJI.match, word)) and HIRAGANA.fullmatch(reading):
                if len(word) == 1:
                    self._known[word].add(reading)
                elif len(word) == 2:
                    pairs.append((word, reading))
        self._in_pairs = Counter[tuple[str, str]]()
        self.divided = functools.cache(self._divided)
        for (kanji, reading), count in self._counted(pairs).items():
            if count >= LEAST_WORDS:
                self._known[kanji].add(reading)
        self.divided.cache_clear()
        self._in_pairs = self._counted(pairs)
        for word, reading in pairs:
            if not any(self._ways(word, reading, 0, 0)):
                self._known[word].add(reading)
        self.divided.cache_clear()

    def _counted(self, pairs: list[tuple[str, str]]) -> Counter[tuple[str, str]]:
        return Counter(
            part for word, reading in pairs for part in zip(word, self.divided(word, reading), strict=False)
        )

    def in_compounds(self) -> dict[str, str]:
        """Each kanji's commonest reading in words of two."""
        return {
            kanji: reading
            for (kanji, reading), _ in reversed(self._in_pairs.most_common())
            if KANJI.match(kanji) and kanji != "々" and not reading.endswith("っ")
        }

    def _may_read(self, kanji: str, part: str, is_first: bool) -> bool:
        known = self._known.get(kanji, set())
        forms = {part} if is_first else {part, part[0].translate(UNVOICED) + part[1:]}
        if part.endswith("っ"):
            forms |= {form[:-1] + last for form in forms for last in "くきつちう"}
        return not known.isdisjoint(forms)

    def _ways(self, word: str, reading: str, at: int, guesses: int) -> Iterator[tuple[str, ...]]:
        if at == len(word) or not reading:
            yield from [()] * (at == len(word) and not reading)
            return
        character = word[at - 1] if word[at] == "々" and at else word[at]
        for whole in sorted(self._known.get(word[at : at + 2], ())) if len(word) > max(at + 1, 2) else ():
            if reading.startswith(whole):
                yield from (
                    (whole, "", *rest) for rest in self._ways(word, reading[len(whole) :], at + 2, guesses)
                )
        for end in range(1, min(len(reading), LONGEST_READING) + 1):
            part = reading[:end]
            if KANJI.match(character):
                is_guess = not self._may_read(character, part, at == 0)
                is_possible = part[0] not in CANNOT_START and is_guess <= guesses
            else:
                is_guess, is_possible = False, sound_of(character) == sound_of(part)
            if is_possible:
                yield from (
                    (part, *rest) for rest in self._ways(word, reading[end:], at + 1, guesses - is_guess)
                )

    def _divided(self, word: str, reading: str) -> tuple[str, ...]:
        """A part for each character, or nothing. One kanji may have a reading that no dictionary gives it.

        Where a word of two is read only as a whole, as 近江 is, the part of its second kanji is empty.
        """
        ways = list(self._ways(word, reading, 0, 0)) or self._ways(word, reading, 0, 1)
        return max(
            ways,
            key=lambda way: math.prod(1 + self._in_pairs[part] for part in zip(word, way, strict=True)),
            default=(),
        )
