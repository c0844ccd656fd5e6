"""All the entries that a word of `ja` could have: jumandic's, mended, and those that other sources add."""

import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from kanji_readings import HIRAGANA, KANJI, TO_HIRAGANA, sound_of, without_okurigana
from listed_words import ListedWords
from noun_classes import CLASSES, NounClasses

from mmtools.model.mecab.entries import MecabEntry

COMMON_NOUN = CLASSES[0]
COST_OF_NAT = 400
UNLISTED_NOUN_COST = 500  # for one made from a verb, if the other lists lack it
OWN_CLASS_BONUS, LEAST_CLASS_SCORE = 1.5, -2.5  # in nats; the second is beside the likeliest class
LEAST_USES_OF_NEW_VERB = 2
# Sudachi's conjugations, and jumandic's. A class that is not here is classical, or has no new members.
CONJUGATIONS = {
    **{f"五段-{row}行": f"子音動詞{row}行" for row in "カガサタバマラ"},
    "五段-ワア行": "子音動詞ワ行",
    "上一段": "母音動詞",
    "下一段": "母音動詞",
    "形容詞": "イ形容詞アウオ段",
}


class Features(NamedTuple):
    pos: str
    subclass: str
    conjugation: str
    form: str
    lemma: str
    reading: str

    @classmethod
    def of(cls, text: str) -> "Features":
        return cls(*[*text.split(","), *"******"][:6])

    @property
    def tag(self) -> str:
        return ",".join(self[:4])

    def __str__(self) -> str:
        return ",".join(self)


def _mended(word: str, features: Features) -> Features:
    if "," in word:  # a comma would pass for the end of a feature
        return features._replace(lemma="*", reading="*")
    if features.conjugation == "ザ変動詞" and word.startswith(features.lemma[:-2] + "じ"):
        features = features._replace(lemma=features.lemma[:-2] + "じる")
    if features.pos in ("特殊", "助詞") and not any(map(str.isalnum, word)):
        return features._replace(reading=word)  # a dash is not always から
    return features._replace(reading=features.reading.split("/")[0])


class Pool:
    def __init__(self, entries: Iterable[MecabEntry], listed: ListedWords) -> None:
        self.words = dict[str, dict[Features, MecabEntry]]()  # an entry's own features are stale
        self.listed, self.in_compounds = listed, listed.kanji_readings().in_compounds()
        alike = defaultdict[str, list[MecabEntry]](list)
        for entry in sorted(entries, key=lambda entry: entry.cost):
            features = Features.of(entry.features)
            if "," not in entry.surface or entry.surface == ",":  # numbers are read by rule
                features = self._with_kana_reading(entry.surface, _mended(entry.surface, features))
                self.words.setdefault(entry.surface, {}).setdefault(features, entry)
                alike[features.tag].append(entry)
        self._usual = {
            tag: (*statistics.mode(e[1:3] for e in group), statistics.median_low(e.cost for e in group))
            for tag, group in alike.items()
        }

    def entry(self, word: str, features: Features) -> MecabEntry | None:
        """A new one has the ids and the cost that are usual for its tag, if jumandic has that."""
        if features in self.words.get(word, ()):
            return self.words[word][features]._replace(features=str(features))
        usual = self._usual.get(features.tag)
        return MecabEntry(word, *usual, str(features)) if usual else None

    def add(self, word: str, features: Features, cost: int | None = None) -> None:
        if entry := self.entry(word, features):
            self.words.setdefault(word, {})[features] = entry if cost is None else entry._replace(cost=cost)

    def reading_by_parts(self, word: str) -> str:
        """By the longest listed words in it, or `*` if some kanji is in none."""
        reading, rest = "", word
        while rest:
            part = next(
                (rest[:end] for end in range(len(rest), 0, -1) if self.listed.readings(rest[:end])), rest[0]
            )
            is_in_compound = part in self.in_compounds and KANJI.match(word.replace(part, "", 1)[-1:])
            ways = [self.in_compounds[part]] if is_in_compound else self.listed.readings(part)
            if KANJI.search(part) and not ways:
                return "*"
            reading, rest = reading + (ways[0] if KANJI.search(part) else part), rest[len(part) :]
        return reading.translate(TO_HIRAGANA)

    def _with_kana_reading(self, word: str, features: Features) -> Features:
        """Entries that were gathered by a program have their spelling for a reading."""
        if not (KANJI.search(word) and (KANJI.search(features.reading) or features.reading == "*")):
            return features
        if features.conjugation != "*" and (ways := self.listed.readings(features.lemma)):
            stem, stem_reading = without_okurigana(features.lemma, ways[0])
            if word.startswith(stem):
                return features._replace(reading=stem_reading + word[len(stem) :])
        return features._replace(reading=self.reading_by_parts(word))

    def rank_readings(self) -> None:
        """No cost in jumandic tells a noun's readings apart, so the other lists' favourite goes first."""
        for word, entries in self.words.items():
            ways = self.listed.readings(word) if KANJI.search(word) else []
            nouns = [features for features in entries if features.pos == "名詞"] if ways else []
            sounds = list(map(sound_of, ways))
            if nouns and not any(sound_of(noun.reading) in sounds for noun in nouns):
                self.add(word, nouns[0]._replace(reading=ways[0]), entries[nouns[0]].cost)
            for noun in nouns:
                rank = (
                    sounds.index(sound_of(noun.reading)) if sound_of(noun.reading) in sounds else len(sounds)
                )
                entries[noun] = entries[noun]._replace(cost=entries[noun].cost + rank)

    def add_nouns_of_verbs(self) -> None:
        """jumandic has 眺め only as a form of 眺める."""
        for word, entries in self.words.items():
            stems = [
                features for features in entries if (features.pos, features.form) == ("動詞", "基本連用形")
            ]
            if stems and len(word) > 1 and not any(features.tag in CLASSES[:2] for features in entries):
                is_listed = any(
                    re.match("名詞,(一般|サ変|普通名詞)", row.tag) for row in self.listed.listings(word)
                )
                stem = min(stems, key=lambda features: entries[features].cost)
                cost = entries[stem].cost + UNLISTED_NOUN_COST * (not is_listed)
                self.add(word, Features.of(f"{COMMON_NOUN},{word},{stem.reading}"), cost)

    def add_kanji(self) -> None:
        for kanji, reading in self.in_compounds.items():
            if kanji not in self.words:
                self.add(kanji, Features.of(f"{COMMON_NOUN},{kanji},{reading}"))

    def _paradigms(self) -> dict[str, list[tuple[str, Features]]]:
        """For each conjugation, the endings of a lemma that has them all, and what each is."""
        forms = defaultdict[tuple[str, str], list[tuple[str, Features]]](list)
        for word, entries in self.words.items():
            for features in entries:
                stem = features.lemma[:-1]
                if features.pos in ("動詞", "形容詞") and word.startswith(stem) and word != stem:
                    forms[features.conjugation, features.lemma].append((word[len(stem) :], features))
        by_size = sorted(forms, key=lambda key: len({features.form for _, features in forms[key]}))
        return {conjugation: forms[conjugation, lemma] for conjugation, lemma in by_size}

    def add_recent_verbs(self, sudachi_rows: Mapping[str, int]) -> None:
        """Verbs and adjectives that Sudachi found in the text, such as バズる, in all their forms."""
        known, paradigms = {f.lemma for entries in self.words.values() for f in entries}, self._paradigms()
        found = Counter[tuple[str, str, str]]()
        for row, times in sudachi_rows.items():
            word, _, text = row.partition("\t")
            pos, *_, conjugation, _, lemma, reading = *text.split(","), *[""] * (7 - text.count(","))
            own = CONJUGATIONS.get(conjugation) or CONJUGATIONS.get(conjugation.partition("-")[0])
            ending, reading = word.removeprefix(lemma[:-1]), reading.translate(TO_HIRAGANA)
            is_spelled_out = len(lemma) > 2 and ending != word and not HIRAGANA.fullmatch(lemma)
            if (
                pos in ("動詞", "形容詞")
                and own
                and lemma not in known
                and is_spelled_out
                and reading.endswith(ending)
            ):
                found[lemma, own, reading.removesuffix(ending)] += times
        old_words = set(self.words)
        for (lemma, conjugation, stem_reading), times in found.items():
            for ending, features in paradigms[conjugation] if times >= LEAST_USES_OF_NEW_VERB else ():
                if lemma[:-1] + ending not in old_words:
                    self.add(
                        lemma[:-1] + ending, features._replace(lemma=lemma, reading=stem_reading + ending)
                    )

    def _nouns(self) -> Iterator[tuple[str, list[Features]]]:
        """The cheapest first."""
        for word, entries in self.words.items():
            if nouns := [features for features in entries if features.tag in CLASSES]:
                yield word, sorted(nouns, key=lambda noun: entries[noun].cost)

    def settle_noun_classes(self, gold: Mapping[tuple[str, str], int]) -> None:
        """A word keeps its likely classes and gains those that it lacks, at costs by their likelihood."""
        nouns = dict(self._nouns())
        own = {word: " ".join(sorted({noun.subclass for noun in found})) for word, found in nouns.items()}
        all_scores = NounClasses(gold, own, self.listed).scores(list(nouns))
        for (word, found), scores in zip(nouns.items(), all_scores.tolist(), strict=True):
            scores[CLASSES.index(found[0].tag)] += OWN_CLASS_BONUS
            costs, best = {noun: self.words[word].pop(noun).cost for noun in found}, max(scores)
            for tag, score in zip(CLASSES, scores, strict=True):
                alike = [noun for noun in found if noun.tag == tag]
                if alike or score - best > LEAST_CLASS_SCORE:
                    for noun in alike or found[:1]:
                        cost = costs[found[0]] + costs[noun] - costs[(alike or found)[0]]
                        cost += 100 * round((best - score) * COST_OF_NAT / 100)
                        self.add(word, noun._replace(subclass=tag.split(",")[1]), cost)
