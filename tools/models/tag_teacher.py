"""Puts the judges' verdicts into the JUMAN standard: for each word, the features that would be right.

A draft that was trained on the gold corpus knows the standard, and the judges know the words. So the draft's
tag stands wherever it suits their verdict.
"""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from judged_words import Verdict
from jumandic_pool import COMMON_NOUN, CONJUGATIONS, Features, Pool
from kanji_readings import KANJI, TO_HIRAGANA, sound_of
from noun_classes import CLASSES


class Counterpart(NamedTuple):
    """What JUMAN makes of a kind of word."""

    usual: str  # matches the tags that it mostly gives
    also: str  # matches others that the draft may have chosen
    new_tag: str = ""  # of an entry that is added


COMMON = "名詞,(普通|サ変|時相|形式|副詞的)名詞"
AFFIX = "接尾辞,名詞性|接頭辞"
COUNTERPARTS = {
    "noun": Counterpart(COMMON, f"{AFFIX}|形容詞,.*ナ.*,語幹|副詞|名詞,数詞", COMMON_NOUN),
    "adverbial noun": Counterpart(
        f"{COMMON}|副詞", f"{AFFIX}|形容詞,.*ナ.*,語幹|接続詞|指示詞|助|名詞,数詞", COMMON_NOUN
    ),
    "suffix": Counterpart(f"接尾辞,名詞性|{COMMON}", "接尾辞|接頭辞|助詞|形容詞,.*ナ.*,語幹", COMMON_NOUN),
    "person": Counterpart("名詞,人名", "名詞,(地名|組織名)", "名詞,人名,*,*"),
    "place": Counterpart("名詞,地名", "名詞,(人名|組織名)", "名詞,地名,*,*"),
    "name": Counterpart("名詞,(組織名|固有名詞|地名|人名|普通名詞|時相名詞)", "名詞", "名詞,固有名詞,*,*"),
    "numeral": Counterpart("名詞,数詞", "副詞|名詞"),
    "pronoun": Counterpart(f"指示詞|{COMMON}", "副詞", COMMON_NOUN),
    "adjectival": Counterpart("形容詞,.*(ナ|タル)", f"副詞|指示詞|連体詞|{COMMON}|接尾辞,形容詞性"),
    "verb": Counterpart("動詞", "接尾辞,動詞性"),
    "adjective": Counterpart("形容詞,.*イ", "接尾辞,形容詞性"),
    "auxiliary": Counterpart("判定詞|助動詞|接尾辞,[動形]", "形容詞"),
    "particle": Counterpart("助詞", "判定詞|助動詞|名詞,(形式|副詞的)|接尾辞,名詞性|接続詞"),
    "adverb": Counterpart("副詞|指示詞", "形容詞,.*(ナ|タル|連用)|接続詞|名詞,時相|感動詞", "副詞,*,*,*"),
    "conjunction": Counterpart("接続詞", "副詞|助詞|指示詞", "接続詞,*,*,*"),
    "interjection": Counterpart("感動詞", "副詞|指示詞|助詞,終助詞", "感動詞,*,*,*"),
    "prefix": Counterpart("接頭辞", f"{COMMON}|連体詞"),
    "adnominal": Counterpart("連体詞|指示詞", "形容詞|動詞"),
}
NEED_ALL_VOTES = ("auxiliary", "particle")  # the standards differ most here
LEAST_GOLD_SHARE = 0.15
FORMS = {
    "未然": "未然形",
    "連用": "基本連用形",
    "命令": "命令形",
    "終止": "基本形",
    "連体": "基本形",
    "語幹": "語幹",
}


def _preferring(found: list[Features], **fields: str) -> list[Features]:
    """Narrowed by each field in turn, unless none would be left."""
    for name, value in fields.items():
        found = [features for features in found if getattr(features, name) == value] or found
    return found


class TagTeacher:
    def __init__(self, pool: Pool, gold: Iterable[tuple[str, Features]]) -> None:
        self._pool, self._gold_sounds = pool, defaultdict[str, Counter[str]](Counter)
        for word, features in gold:
            self._gold_sounds[word][sound_of(features.reading)] += 1

    def _sounds(self, verdict: Verdict) -> list[str]:
        """Where IPADIC stands alone, only a reading that the gold corpus also gives can outvote it."""
        sounds, gold = list(map(sound_of, verdict.readings)), self._gold_sounds.get(verdict.word, Counter())
        return sounds[:1] if sounds and gold[sounds[0]] > LEAST_GOLD_SHARE * gold.total() + 1 else sounds

    def _with_modern_lemma(self, verdict: Verdict) -> Verdict:
        """The two judges that are kin give 感ずる for every form that 感じる has too."""
        modern = re.sub("ずる$", "じる", verdict.lemma)
        has_it = any(features.lemma == modern for features in self._entries(verdict.word))
        return verdict._replace(lemma=modern) if has_it else verdict

    def _entries(self, word: str) -> list[Features]:
        """The cheapest first."""
        entries = self._pool.words.get(word, {})
        return sorted(entries, key=lambda features: entries[features].cost)

    def _reading(self, word: str) -> str:
        if not KANJI.search(word):
            return word.translate(TO_HIRAGANA)
        return next((features.reading for features in self._entries(word)), "*")

    def _new_form(self, verdict: Verdict) -> list[Features]:
        """A word that jumandic lacks as a form of this lemma is tagged as the longest form that starts it."""
        word, lemma = verdict.word, verdict.lemma
        usual, reading = COUNTERPARTS[verdict.kind].usual, self._reading(word)
        for end in range(len(word) - 1, 0, -1):
            forms = [f for f in self._entries(word[:end]) if f.lemma == lemma and re.match(usual, f.tag)]
            if forms := [features for features in forms if features.form != "語幹"]:
                return [_preferring(forms, form="基本連用形")[0]._replace(reading=reading)]
        conjugation = CONJUGATIONS.get(verdict.conjugation) or CONJUGATIONS.get(
            verdict.conjugation.partition("-")[0]
        )
        alike = [features for features in self._entries(word) if re.match(usual, features.tag)]
        if alike and os.path.commonprefix([word, lemma]):
            return [alike[0]._replace(conjugation=conjugation or alike[0].conjugation, lemma=lemma)]
        form = FORMS.get(verdict.form[:2]) or ("基本連用形" if verdict.form else "")
        pos = "動詞" if verdict.kind == "verb" else "形容詞"
        return [Features(pos, "*", conjugation, form, lemma, reading)] if conjugation and form else []

    def _of_right_kind(self, verdict: Verdict, draft: Features) -> list[Features]:
        entries = self._entries(verdict.word)
        if not verdict.kind or (verdict.kind in NEED_ALL_VOTES and not verdict.is_unanimous):
            tags = CLASSES if draft.tag in CLASSES else (draft.tag,)
            guesses = [Features.of(f"{tag},{verdict.word},*") for tag in tags]
            return [features for features in entries if features.tag in tags] if entries else guesses
        counterpart = COUNTERPARTS[verdict.kind]
        if verdict.kind == "auxiliary":  # the standards name most of these differently
            if draft.pos == "助詞" and all(features.lemma != verdict.lemma for features in entries):
                return [features for features in entries if features.tag == draft.tag]
            entries = _preferring(entries, lemma=verdict.lemma)
        elif verdict.lemma:
            entries = [features for features in entries if features.lemma == verdict.lemma]
        suits = re.compile(f"{counterpart.usual}|{counterpart.also}").match
        if draft.tag not in CLASSES and (own := [f for f in entries if f[:2] == draft[:2] and suits(f.tag)]):
            return own
        if usual := [features for features in entries if re.match(counterpart.usual, features.tag)]:
            return [f for f in usual if f.tag in CLASSES] or usual if draft.tag in CLASSES else usual
        if verdict.lemma and verdict.kind != "auxiliary":
            return self._new_form(verdict)
        if other := [features for features in entries if suits(features.tag)]:
            return other
        new = Features.of(f"{counterpart.new_tag},{verdict.word},{self._reading(verdict.word)}")
        return [new] if counterpart.new_tag else []

    def answers(self, verdict: Verdict) -> list[Features]:
        """Any of them is right. There are none if nothing is known, and some may be new to the pool."""
        draft, verdict = Features.of(verdict.draft), self._with_modern_lemma(verdict)
        found, sounds = self._of_right_kind(verdict, draft), self._sounds(verdict)
        if sounds and found and found[0].subclass != "数詞":
            read_so = [features for features in found if sound_of(features.reading) in sounds]
            found = (
                read_so
                or [f._replace(reading=reading) for f in found for reading in verdict.readings[:1]]
                or found
            )
        if found and found[0].conjugation != "*":
            found = _preferring(found, form=FORMS.get(verdict.form[:2], ""))
            found = _preferring(found, form=draft.form, conjugation=draft.conjugation, lemma=draft.lemma)
        return list(dict.fromkeys(found))

    def gold_answers(self, word: str, gold: Features) -> list[Features]:
        """The corpus spells some readings in its own way, and gives numerals theirs."""
        readings = gold.reading.split("/")
        found = [features for features in self._entries(word) if features[:2] == gold[:2]]
        if gold.conjugation != "*":
            found = [features for features in found if features.form == gold.form]
            found = _preferring(found, lemma=gold.lemma, conjugation=gold.conjugation)
        if KANJI.search(word) and gold.subclass != "数詞":
            # An old name takes の before what follows it, which is no part of its reading.
            listed = self._pool.listed.readings(word)
            readings = [
                way[:-1] if way not in listed and way.removesuffix("の") in listed else way
                for way in readings
            ]
            sounds = set(map(sound_of, readings))
            read_so = [features for features in found if sound_of(features.reading) in sounds]
            return read_so or [(found[0] if found else gold)._replace(reading=readings[0])]
        return found or [gold._replace(reading=word.translate(TO_HIRAGANA))]
