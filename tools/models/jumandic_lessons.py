"""Writes the dictionary of `ja`'s tagger, and the lessons that its weights are learned from.

python jumandic_lessons.py JUMANDIC IPADIC SUDACHI RECENT_WORDS SUDACHI_ANALYSIS VERDICTS GOLD LESSONS
The dictionary goes to standard output.
"""

import gc
import pickle
import re
import sys
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np
from japanese_dictionary import recent_entries
from judged_words import LINE_END, read_verdicts
from jumandic_pool import COMMON_NOUN, Features, Pool
from kanji_readings import KANJI, without_okurigana
from listed_words import ListedWords
from noun_classes import CLASSES
from numpy.typing import NDArray
from tag_teacher import TagTeacher

from mmtools.kernel.tagging.weights import MOST_CHOICES
from mmtools.model.mecab.entries import MecabDictionary, MecabEntry
from mmtools.model.mecab.lattice import read_mecab, with_busy_ids_first
from mmtools.model.parts.dictionary_text import LEAST_SHARE, LEAST_USES, NOT_OFFERED, dictionary_lines
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines

GOLD_VOTES = 4  # for each use; one in raw text has 1
LEAST_VOTES_FOR_NEW = 2
LEAST_EXPECTED_USES = 0.01
BEAM = 4000  # an entry that no lesson shows is offered if it costs no more than this above the cheapest
COST_STEP = 64
JAPANESE_WORD = re.compile("[ぁ-ゖァ-ー一-鿿々]{1,12}")


class Lesson(NamedTuple):
    word: str  # empty at the end of a line
    answers: tuple[str, ...]  # features, any of which is right


class Lessons(NamedTuple):
    different: list[Lesson]
    raw: NDArray[np.int32]  # the number of each word's, in the raw text
    gold: NDArray[np.int32]


def read_lessons(path: str) -> Lessons:
    with open(path, "rb") as file:
        different, raw, gold = pickle.load(file)
    return Lessons([Lesson(*row) for row in different], raw, gold)


def gold_rows(path: str) -> list[tuple[str, Features]]:
    """Without white space. The word is empty at the end of a sentence."""
    rows = [line.partition("\t") for line in read_lines(path, InputOptions())]
    return [(word if tab else "", Features.of(text)) for word, tab, text in rows if word.strip()]


def lessons_of(teacher: TagTeacher, verdict_path: str, gold: list[tuple[str, Features]]) -> Lessons:
    verdicts, word_numbers = read_verdicts(verdict_path)
    numbers = defaultdict[Lesson, int](count().__next__)

    def number_of(word: str, answers: list[Features]) -> int:
        return numbers[Lesson(word, tuple(map(str, answers)))]

    raw = [number_of(v.word, [] if v == LINE_END else teacher.answers(v)) for v in verdicts]
    of_gold = {
        row: number_of(row[0], teacher.gold_answers(*row) if row[0] else []) for row in dict.fromkeys(gold)
    }
    gold_numbers = np.array([of_gold[row] for row in gold], np.int32)
    return Lessons(list(numbers), np.array(raw, np.int32)[word_numbers], gold_numbers)


def votes_in(lessons: Lessons) -> dict[str, Counter[Features]]:
    """A lesson with several answers gives its votes to those that the plainer lessons favour."""
    size = len(lessons.different)
    times = np.bincount(lessons.raw, minlength=size) + GOLD_VOTES * np.bincount(lessons.gold, minlength=size)
    votes = defaultdict[str, Counter[Features]](Counter)
    for number in sorted(range(size), key=lambda number: len(lessons.different[number].answers)):
        word, answers = lessons.different[number]
        if answers:
            votes[word][max(map(Features.of, answers), key=votes[word].__getitem__)] += int(times[number])
    return dict(votes)


class Chooser:
    """Settles which entries each word keeps, and which of those the tagger is offered."""

    def __init__(self, pool: Pool, votes: dict[str, Counter[Features]]) -> None:
        self._pool, self._votes = pool, votes
        self._of_stem, self._of_lemma = Counter[tuple[str, str]](), Counter[str]()
        self._of_form, self._of_conjugation = Counter[tuple[str, str]](), Counter[str]()
        for word, counts in votes.items():
            for features, times in counts.items():
                self._of_stem[features.lemma, without_okurigana(word, features.reading)[1]] += times
                self._of_lemma[features.lemma] += times
                self._of_form[features.conjugation, features.form] += times
                self._of_conjugation[features.conjugation] += times

    def _is_likely(self, word: str, features: Features) -> bool:
        """A rare form of a rare word is tagged by its pieces. Such forms are a third of jumandic."""
        expected = (self._of_lemma[features.lemma] + 0.5) * (
            self._of_form[features.conjugation, features.form] + 0.5
        )
        return word == features.lemma or expected >= LEAST_EXPECTED_USES * (
            self._of_conjugation[features.conjugation] + 1
        )

    def _kept(self, word: str, votes: Counter[Features]) -> dict[Features, MecabEntry]:
        """The most voted for first. Of the entries with one tag and no votes, only the likeliest stays."""
        own = self._pool.words.get(word, {})
        least = max(LEAST_VOTES_FOR_NEW, LEAST_SHARE * votes.total())
        may_add = bool(own or JAPANESE_WORD.fullmatch(word))
        new = [
            f
            for f, times in votes.items()
            if f not in own and may_add and times >= least and f.reading != "*"
        ]
        entries = {f: entry for f in [*own, *new] if (entry := self._pool.entry(word, f))}

        def rank(features: Features) -> tuple[int, int, int]:
            of_stem = self._of_stem[features.lemma, without_okurigana(word, features.reading)[1]]
            return -votes[features], -of_stem * (features.conjugation != "*"), entries[features].cost

        kept, costs = dict[Features, MecabEntry](), dict[str, int]()
        for features in sorted(entries, key=rank):
            if votes[features] or (features.tag not in costs and self._is_likely(word, features)):
                # The lattice reads a piece of an unlisted word by the cheapest entry of a tag.
                costs[features.tag] = costs.get(features.tag, entries[features].cost - 1) + 1
                kept[features] = entries[features]._replace(cost=costs[features.tag])
        return kept

    def entries(self, word: str) -> Iterator[tuple[MecabEntry, int]]:
        """Entries come with their uses, in the order of their tags, so that like words share weights."""
        votes = self._votes.get(word, Counter())
        kept = self._kept(word, votes)
        total, cheapest = sum(map(votes.__getitem__, kept)), min((e.cost for e in kept.values()), default=0)
        if total >= LEAST_USES:
            offered = [features for features in kept if votes[features] >= LEAST_SHARE * total]
        else:
            near = {
                f
                for f, entry in kept.items()
                if entry.cost <= cheapest + BEAM // (1 + 3 * (f.tag in CLASSES))
            }
            offered = [features for features in kept if votes[features] or features in near]
        for features in sorted(kept, key=lambda features: features.tag):
            yield kept[features], votes[features] if features in offered[:MOST_CHOICES] else NOT_OFFERED


def with_rounded_costs(dictionary: MecabDictionary) -> MecabDictionary:
    """The last digits of trained costs are noise, which does not compress."""
    costs = array("h", dictionary.matrix[4:])
    rounded = array("h", (min(round(cost / COST_STEP), 0x7FFF // COST_STEP) * COST_STEP for cost in costs))
    return dictionary._replace(matrix=dictionary.matrix[:4] + rounded.tobytes())


def marked_pieces(pool: Pool) -> list[MecabEntry]:
    """Under + stands a kanji's reading inside a longer word."""
    entries = (
        pool.entry(f"+{kanji}", Features.of(f"{COMMON_NOUN},{kanji},{reading}"))
        for kanji, reading in pool.in_compounds.items()
        if KANJI.match(kanji)
    )
    return [entry for entry in entries if entry]


def unknown_entries(dictionary: MecabDictionary) -> list[MecabEntry]:
    """jumandic takes any word in Latin letters for a name."""
    entries = [entry._replace(features=str(Features.of(entry.features))) for entry in dictionary.unknown]
    nouns = [entry for entry in entries if entry.features.startswith(COMMON_NOUN)]
    return [*entries, next(noun for noun in nouns if noun.surface == "GREEK")._replace(surface="ALPHA")]


def main(
    jumandic: str,
    ipadic: str,
    sudachi: str,
    recent: str,
    analysis: str,
    verdicts: str,
    gold_path: str,
    out: str,
) -> Iterator[str]:
    dictionary, gold = read_mecab(jumandic, InputOptions(), whole=True), gold_rows(gold_path)
    own_words = {entry.surface for entry in dictionary.entries}
    pool = Pool(
        dictionary.entries + list(recent_entries(dictionary, True, sudachi, recent)),
        ListedWords(ipadic, sudachi),
    )
    with open(analysis, encoding="utf-8") as file:
        pool.add_recent_verbs({row.rstrip("\n"): times for row, times in Counter(file).items()})
    pool.add_nouns_of_verbs()
    pool.add_kanji()
    pool.rank_readings()
    pool.settle_noun_classes(Counter((word, features.tag) for word, features in gold))
    lessons = lessons_of(TagTeacher(pool, gold), verdicts, gold)
    with open(out, "wb") as file:
        pickle.dump((list(map(tuple, lessons.different)), lessons.raw, lessons.gold), file)
    votes = votes_in(lessons)
    chooser = Chooser(pool, votes)
    used = [pair for word in {**pool.words, **votes} for pair in chooser.entries(word)]
    entries = [entry for entry, _ in used] + marked_pieces(pool)
    unknown = unknown_entries(dictionary)
    dictionary = with_busy_ids_first(
        with_rounded_costs(dictionary._replace(entries=entries, unknown=unknown))
    )
    uses = {(entry.surface, entry.features): times for entry, times in used}
    # No user dictionary was compiled for these costs, so MeCab's own ids are of no use.
    return dictionary_lines(
        dictionary._replace(mecab_ids=()), uses, {e.surface for e in entries} - own_words, 4
    )


if __name__ == "__main__":
    gc.disable()  # passes over millions of entries are slow
    sys.stdout.writelines(f"{line}\n" for line in main(*sys.argv[1:]))
