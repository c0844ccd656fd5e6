"""Joins MeCab's IPADIC morphemes by their tags into inflected words: mecab | python join_morphemes.py

This makes the benchmark's derived reference for ja-inflected, so it must use no code of mmtools.
"""

import re
import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

NUMBER = re.compile("[0-9０-９〇一二三四五六七八九十百千万億兆]+")
LETTERS = re.compile("[A-Za-zＡ-Ｚａ-ｚ]+")
VOICES = {"れる", "られる", "せる", "させる"}
AUXILIARIES = {"ない", "ぬ", "ん", "ます", "たい", "う"}


class Morpheme(NamedTuple):
    surface: str
    tag: str  # the part of speech and its first two subdivisions
    conjugation: str
    form: str
    lemma: str

    @classmethod
    def parse(cls, surface: str, features: str) -> "Morpheme":
        fields = features.split(",")
        return cls(surface, ",".join(fields[:3]), *fields[4:7])

    def is_a(self, *tags: str) -> bool:
        return self.tag.startswith(tags)

    @property
    def is_na_stem(self) -> bool:
        return "形容動詞語幹" in self.tag

    @property
    def is_te(self) -> bool:
        return self.is_a("助詞,接続助詞") and self.surface in ("て", "で")


Word = list[Morpheme]


def _continues_inflection(word: Word, following: Morpheme) -> bool:
    last = word[-1]
    if last.is_te:
        is_iru = following.is_a("動詞") and following.lemma == "いる"
        return is_iru or following.conjugation in ("特殊・ナイ", "特殊・マス")
    if last.lemma == "ん" and len(word) > 1 and following.surface == "でし":
        return word[-2].lemma == "ます"
    if last.conjugation == "特殊・ナイ" and last.surface == "ない":
        return following.is_te and following.surface == "で" and len(word) > 1
    if last.conjugation == "*" or last.form == "基本形" or last.form.startswith("命令"):
        return False
    if following.conjugation == "特殊・タ" or following.is_te:
        return True
    if following.is_a("助詞"):
        return following.surface in ("ば", "たり", "だり")
    if last.conjugation in ("特殊・ダ", "特殊・デス"):
        return following.lemma == "う"
    if following.is_a("動詞"):
        short_causative = last.form == "未然形" and following.lemma in ("す", "する")
        contracted = following.is_a("動詞,非自立") and following.lemma in ("てる", "でる")
        return last.is_a("動詞") and (following.lemma in VOICES or short_causative or contracted)
    if following.is_a("形容詞"):
        return following.lemma == "ない" and last.form == "連用テ接続"
    if following.is_a("助動詞"):
        return following.lemma in AUXILIARIES
    return following.surface == "さ" and last.form == "ガル接続"


def _continues(word: Word, following: Morpheme) -> bool:
    last = word[-1]
    if last.is_na_stem:
        return following.surface in ("な", "で", "さ") and not following.is_a("動詞", "助詞,終助詞")
    if any(run.fullmatch(last.surface) and run.fullmatch(following.surface) for run in (NUMBER, LETTERS)):
        return len(last.surface) == 1 or bool(NUMBER.fullmatch(last.surface))
    return _continues_inflection(word, following)


def is_inflected(word: Word) -> bool:
    return word[0].conjugation != "*" or (word[0].is_na_stem and len(word) > 1)


def _with_honorifics(words: list[Word]) -> list[Word]:
    joined: list[Word] = []
    for word in words:
        last = joined[-1][-1] if joined else None
        if last and last.is_a("接頭詞") and last.surface in ("お", "ご", "御") and is_inflected(word):
            joined[-1] += word
        else:
            joined.append(word)
    return joined


def sentences(mecab_lines: Iterable[str]) -> Iterator[list[Word]]:
    words: list[Word] = []
    for line in mecab_lines:
        surface, tab, features = line.rstrip("\n").partition("\t")
        if not tab:
            yield _with_honorifics(words)
            words = []
        elif words and _continues(words[-1], morpheme := Morpheme.parse(surface, features)):
            words[-1].append(morpheme)
        else:
            words.append([Morpheme.parse(surface, features)])


def spelled(word: Word) -> str:
    return "".join([morpheme.surface for morpheme in word])


if __name__ == "__main__":
    for sentence in sentences(sys.stdin):
        print(*map(spelled, sentence))
