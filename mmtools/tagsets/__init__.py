"""The tagsets that we know: what their features hold, and tables from their tags to universal ones."""

import os

from mmtools.lean import NamedTuple

NO_FIELD = 99


class TagsetKind(NamedTuple):
    """What the features of one family of dictionaries mean."""

    name: str
    width: int
    lemma_field: int = NO_FIELD
    reading_field: int = NO_FIELD
    sound_field: int = NO_FIELD  # the pronunciation
    noun: str = "名詞"  # the tag of a user's entry that names none
    lexeme_field: int = NO_FIELD  # if set, a lemma that joins variant spellings, which is given instead


JIEBA = TagsetKind("jieba", 2, reading_field=1, noun="n")
UNIDIC_READING_FIELDS = {26: 17, 29: 20}  # by the number of features, which differs between its releases
UNIDIC_LEXEME_FIELD, UNIDIC_BASE_FIELD = 7, 10
TAGSET_NAMES = ("ipadic", "jumandic", "unidic", "jieba")


def recognise(samples: list[str]) -> TagsetKind:
    """From the features of one word, and then of unknown words. A tagset that is new to us has no name."""
    width = samples[0].count(",") + 1
    if '"' in samples[0]:
        from mmtools.streams.csv_line import csv_fields

        width = len(csv_fields(samples[0]))

    def has(*starts: str) -> bool:
        return any(features.startswith(starts) for features in samples)

    if width == 2 and has("eng,"):
        return JIEBA
    if width >= 13 and has("補助記号,", "名詞,普通名詞,", "空白,"):
        return TagsetKind(
            "unidic", width, UNIDIC_BASE_FIELD, UNIDIC_READING_FIELDS.get(width, 9), 9, "名詞,普通名詞,一般"
        )
    if width in (6, 7) and has("特殊,", "名詞,普通名詞,", "名詞,サ変名詞,"):
        return TagsetKind("jumandic", width, 4, 5, noun="名詞,普通名詞")
    if width >= 7 and has("名詞,", "記号,"):
        return TagsetKind("ipadic", max(width, 9), 6, 7, 8, "名詞,一般")
    return TagsetKind("", width)


USUAL_ROLES = {"NOUN": "noun", "PROPN": "noun", "VERB": "content", "ADJ": "content"}


def _rows(name: str) -> list[list[str]]:
    with open(os.path.join(os.path.dirname(__file__), f"{name}.tsv"), "rb") as file:
        return [line.split("\t") for line in file.read().decode().splitlines() if not line.startswith("#")]


def universal_tags(name: str) -> dict[tuple[str, ...], str]:
    """A tagset's table, by the fields of each part of speech."""
    return {tuple(row[0].split("-")): row[1] for row in _rows(name)}


def unusual_roles(name: str) -> dict[tuple[str, ...], str]:
    """What its parts of speech are to --content and --compounds, where USUAL_ROLES do not say."""
    return {tuple(row[0].split("-")): row[2] for row in _rows(name) if row[2:]}


def special_words(name: str) -> list[tuple[str, list[str]]]:
    """Each kind in words.tsv, with its words."""
    return [(kind, words.split()) for names, kind, words in _rows("words") if name in names.split()]
