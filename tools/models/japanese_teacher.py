"""Makes the text that teaches a Japanese model, from MeCab's analyses of raw text.

    python japanese_teacher.py vote OWN CHECKER IPADIC   the first analysis, with its slips outvoted
    python japanese_teacher.py repair ANALYSIS IPADIC    the analysis, with unlikely kana cut again
    python japanese_teacher.py words ANALYSIS            its words alone
    python japanese_teacher.py marks TEXT                the text, with each bracket and stop by itself
    python japanese_teacher.py vary ANALYSIS ROUNDS      new sentences made from the analysed ones
    python japanese_teacher.py overlap TEACHER MODEL     raw pairs of words that a long match would spoil

Analyses are in MeCab's format. Other text has a sentence on each line, with spaces between its words.
"""

import itertools
import math
import random
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator

from kanji_readings import TO_HIRAGANA

from mmtools.model.opening import open_model
from mmtools.streams.csv_line import csv_fields
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines

UNIDIC_FIELDS = 29
READING_FIELDS = {8: 7, 9: 7, UNIDIC_FIELDS: 20}  # by the number of features: a judge, IPADIC, UniDic
SWAPPED_SHARE, KANA_SHARE = 0.35, 0.12
LEAST_COUNT_FOR_KANA = 20  # only everyday words are written in kana
OPEN_CLASSES = ("名詞", "動詞", "形容詞", "副詞", "感動詞", "接続詞")
LEAST_EXPECTED_PAIRS = 0.02  # how often the teacher's text would hold a pair, if words met by chance
# These go before almost any noun, so a pair is far likelier than their counts say.
PREFIXES, PREFIX_DISCOUNT = set("未非不無再各全新旧元前副超準反諸最総両同"), 0.01
DRAWN_OUT_SHARE = 0.04
SMALL_VOWELS = {"ね": "ぇ", "な": "ぁ", "か": "ぁ", "さ": "ぁ", "わ": "ぁ", "よ": "ぉ", "ぞ": "ぉ"}
HAN = re.compile("[一-鿿]")
# MeCab makes one unknown word of an ASCII bracket and the marks beside it. A model reads both widths alike.
MARKS_ALONE = re.compile(r"(?<!\S)[^\w\s]{2,}(?!\S)")
BRACKET_OR_STOP = re.compile(r"[][()（）「」『』【】〈〉《》、。]")
LEAST_ODDS_FOR_REPAIR = 10
FREE_WORD = re.compile("\t(名詞|形容詞|副詞|感動詞|接続詞),(?!非自立|接尾|数)")  # in a row of IPADIC


def analyses(path: str) -> Iterator[list[str]]:
    """The rows of each sentence."""
    rows: list[str] = []
    with open(path, encoding="utf-8", errors="replace", newline="\n") as file:
        for row in file:
            if row == "EOS\n":
                yield rows
                rows = []
            else:
                rows.append(row)


def words_in(rows: list[str]) -> list[str]:
    return [row[: row.index("\t")] for row in rows]


def cuts_of(words: Iterable[str]) -> set[int]:
    return set(itertools.accumulate(map(len, words), initial=0))


def cut_at(text: str, cuts: Iterable[int]) -> list[str]:
    return [text[start:end] for start, end in itertools.pairwise(sorted(cuts))]


def outvoted(own: list[str], checker: list[str], ipadic: list[str]) -> list[str]:
    """The checker has the same standard, and wins a stretch where IPADIC takes its side on every gap.

    IPADIC cuts more finely, so it must also deny a cut of ours: finer cuts alone are no evidence.
    """
    if own == checker or len({"".join(words_in(rows)) for rows in (own, checker, ipadic)}) > 1:
        return own
    ours, theirs, third = (cuts_of(words_in(rows)) for rows in (own, checker, ipadic))
    own_rows, their_rows = (
        dict(zip(sorted(c), r, strict=False)) for c, r in ((ours, own), (theirs, checker))
    )
    chosen: list[str] = []
    for start, end in itertools.pairwise(sorted(ours & theirs)):
        disputed = {gap for gap in range(start + 1, end) if (gap in ours) != (gap in theirs)}
        is_lost = all((gap in theirs) == (gap in third) for gap in disputed) and disputed & ours
        rows = their_rows if is_lost else own_rows
        chosen += [rows[place] for place in range(start, end) if place in rows]
    return chosen


def crossings(own: list[str], ipadic: list[str]) -> Iterator[tuple[int, int]]:
    """The stretches in which each analysis has a cut that the other denies, so that one of them is wrong."""
    ours, theirs = cuts_of(own), cuts_of(ipadic)
    if not ours <= theirs and "".join(own) == "".join(ipadic):
        for start, end in itertools.pairwise(sorted(ours & theirs)):
            inside = set(range(start + 1, end))
            if inside & ours and inside & theirs:
                yield start, end


class Repair:
    """The first two voters learned from written text, so in speech both err alike, as in ないで す.

    Where the analysis crosses IPADIC's, the counts of its own undisputed words decide between them.
    """

    def __init__(self, pairs: Iterable[tuple[list[str], list[str]]]) -> None:
        self._counts, self._all_counts, rows = Counter[str](), Counter[str](), Counter[str]()
        for own, ipadic in pairs:
            self._all_counts.update(words_in(own))
            if not any(crossings(words_in(own), words_in(ipadic))):
                self._counts.update(words_in(own))
                rows.update(own)
        self._usual_rows = {words_in([row])[0]: row for row, _ in reversed(rows.most_common())}
        self._total = self._counts.total()

    def _score(self, words: list[str]) -> float:
        return sum(math.log((self._counts[word] + 0.5) / self._total) for word in words)

    def _likeliest(self, text: str, cuts: list[int]) -> list[str]:
        """Of the known words that start and end at these cuts."""
        paths: dict[int, list[str]] = {cuts[0]: []}
        for end in cuts[1:]:
            ways = [
                [*path, text[start:end]] for start, path in paths.items() if self._counts[text[start:end]]
            ]
            if ways:
                paths[end] = max(ways, key=self._score)
        return paths.get(cuts[-1], [])

    def _is_likelier(self, other: list[str], own: list[str]) -> bool:
        """A word that IPADIC always disputes, as る in 見て る, is too common to be a slip."""
        new, lost = set(other) - set(own), set(own) - set(other)
        is_commoner = bool(new and lost) and min(self._counts[w] for w in new) > min(
            self._all_counts[w] for w in lost
        )
        return is_commoner and self._score(other) - self._score(own) > math.log(LEAST_ODDS_FOR_REPAIR)

    def _whole_row(self, pieces: list[str], their_row: str) -> str | None:
        """The row of a word that IPADIC has whole, if its pieces are a slip and not our standard."""
        *first, last = words_in(pieces)
        word = "".join(first) + last
        if len(first) == 1 and last in SMALL_VOWELS.values():
            return word + pieces[0].removeprefix(first[0])
        # Our dictionary has the word too, but at a cost that often loses to its pieces, as やばい does.
        return self._usual_rows.get(word) if FREE_WORD.search(their_row) else None

    def _rejoined(self, own: list[str], ipadic: list[str]) -> list[str]:
        if "".join(words_in(own)) != "".join(words_in(ipadic)):
            return own
        indices = {cut: index for index, cut in enumerate(sorted(cuts_of(words_in(own))))}
        spans = itertools.pairwise(sorted(cuts_of(words_in(ipadic))))
        for (start, end), their_row in reversed(list(zip(spans, ipadic, strict=True))):
            if start in indices and indices.get(end, 0) > indices[start] + 1:
                first, last = indices[start], indices[end]
                if row := self._whole_row(own[first:last], their_row):
                    own = [*own[:first], row, *own[last:]]
        return own

    def repaired(self, own: list[str], ipadic: list[str]) -> list[str]:
        own = self._rejoined(own, ipadic)
        words, theirs = words_in(own), words_in(ipadic)
        for start, end in reversed(list(crossings(words, theirs))):
            first, last = (sorted(cuts_of(words)).index(place) for place in (start, end))
            other = self._likeliest(
                "".join(words), sorted(cut for cut in cuts_of(theirs) | cuts_of(words) if start <= cut <= end)
            )
            if other and self._is_likelier(other, words[first:last]):
                own = [*own[:first], *(self._usual_rows[word] for word in other), *own[last:]]
        return own


class Variation:
    """Swaps words for others of the same tag and form, writes some in kana, and draws some endings out."""

    def __init__(self, sentences: list[list[str]]) -> None:
        counts = Counter(itertools.chain.from_iterable(sentences))
        groups: dict[tuple[str, ...], list[str]] = {}
        self._alike: dict[str, list[str]] = {}
        self._tags: dict[str, str] = {}
        self._kana: dict[str, str] = {}
        for row, count in counts.items():
            word, _, features = row.rstrip("\n").partition("\t")
            fields = features.split(",")
            if len(fields) >= UNIDIC_FIELDS:
                fields = csv_fields(features)
            reading_field = READING_FIELDS.get(len(fields))
            tag, reading = (fields[:6], fields[reading_field]) if reading_field else (fields[:4], fields[5])
            is_open_class = fields[0] in OPEN_CLASSES and not {
                "非自立",
                "形式名詞",
                "副詞的名詞",
                "数",
                "数詞",
                "接尾",
            } & set(tag)
            if is_open_class and not word.isascii():
                self._alike[row], self._tags[row] = groups.setdefault(tuple(tag), []), ",".join(tag)
                self._alike[row] += [row] * round(count**0.75)  # rare words are the ones with few rules
            is_name = {"固有名詞", "人名", "地名", "組織名"} & set(tag)
            if row in self._alike and count >= LEAST_COUNT_FOR_KANA and HAN.search(word) and not is_name:
                kana = reading.translate(TO_HIRAGANA)
                if re.fullmatch("[ぁ-ゖ]{2,}", kana) and (fields[0] != "名詞" or len(word) == 1):
                    self._kana[row] = kana
        self._words = {row: row[: row.index("\t")] for row in counts}
        self._random = random.Random(0)

    def vary(self, rows: list[str]) -> list[str]:
        chance, words = self._random.random, []
        for row in rows:
            if row in self._alike and chance() < SWAPPED_SHARE:
                row = self._alike[row][int(chance() * len(self._alike[row]))]
            words.append(self._kana[row] if row in self._kana and chance() < KANA_SHARE else self._words[row])
            if words[-1] in SMALL_VOWELS and "終助詞" in row and chance() < DRAWN_OUT_SHARE:
                words[-1] += SMALL_VOWELS[words[-1]]
        return words


def overlapping_pairs(teacher: str, model: str) -> Iterator[str]:
    """A word and the first character of the next can spell something else, as 後 and 部長 spell 後部."""
    counts, spelled = Counter[str](), set(open_model(model, InputOptions()).lexicon().words())
    for words in map(str.split, read_lines(teacher, InputOptions())):
        counts.update(words)
        spelled.update(a + b for a, b in itertools.pairwise(words) if len(b) > 1 and HAN.match(b[-1]))
    starting: dict[str, list[str]] = {}
    for word, _ in counts.most_common():
        if len(word) > 1 and HAN.match(word):
            starting.setdefault(word[0], []).append(word)
    total = counts.total()
    for trap in sorted(spelled):
        least = LEAST_EXPECTED_PAIRS * total * (PREFIX_DISCOUNT if trap[:-1] in PREFIXES else 1)
        for second in starting.get(trap[-1], []):
            if counts[trap[:-1]] * counts[second] < least:
                break
            yield trap[:-1] + second


def main(action: str, *arguments: str) -> Iterator[list[str]]:
    if action == "vote":
        for three in zip(*map(analyses, arguments), strict=True):
            yield ["".join(outvoted(*three)) + "EOS"]
        return
    if action == "repair":
        repair = Repair(zip(*map(analyses, arguments), strict=True))
        for own, ipadic in zip(*map(analyses, arguments), strict=True):
            yield ["".join(repair.repaired(own, ipadic)) + "EOS"]
        return
    if action == "words":
        yield from map(words_in, analyses(arguments[0]))
        return
    if action == "marks":
        for line in read_lines(arguments[0], InputOptions()):
            yield MARKS_ALONE.sub(lambda lump: BRACKET_OR_STOP.sub(r" \g<0> ", lump[0]), line).split()
        return
    if action == "overlap":
        yield from ([pair] for pair in overlapping_pairs(*arguments))
        return
    sentences = [list(map(sys.intern, rows)) for rows in analyses(arguments[0])]
    variation = Variation(sentences)
    for _ in range(int(arguments[1])):
        yield from map(variation.vary, sentences)


if __name__ == "__main__":
    sys.stdout.writelines(" ".join(words) + "\n" for words in main(*sys.argv[1:]))
