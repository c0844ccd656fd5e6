"""The tags, lemmas and readings of the commonest words of speech."""

import pytest
from support import ROOT, mm, records

TO_KATAKANA = {point: point + 0x60 for point in range(ord("ぁ"), ord("ゖ") + 1)}
PHRASES = [
    line
    for line in (ROOT / "tests/common_words.txt").read_text("utf-8").splitlines()
    if not line.startswith("#")
]
# By the start of the phrase.
KNOWN_FAULTS = {"どんな映画": "の that ends a question is taken for the auxiliary のだ"}


def labelled(phrase):
    for word, pos, lemma, reading in ([*item.split("/"), "", ""][:4] for item in phrase.split()):
        yield word, pos, lemma or word, reading or word.translate(TO_KATAKANA)


def case(phrase):
    text = "".join(word for word, *_ in labelled(phrase))
    reasons = [reason for start, reason in KNOWN_FAULTS.items() if text.startswith(start)]
    return pytest.param(
        phrase, id=text, marks=[pytest.mark.xfail(reason=reason, strict=True) for reason in reasons]
    )


def test_there_are_three_hundred_words():
    assert len({word for phrase in PHRASES for word, *_ in labelled(phrase)}) >= 300


@pytest.mark.parametrize("phrase", list(map(case, PHRASES)))
def test_a_phrase(phrase):
    expected = list(labelled(phrase))
    [record] = records(mm("tag", "-O", "jsonl", stdin=" ".join(word for word, *_ in expected)))
    tags = [features.partition(",")[0] for features in record["features"]]
    assert list(zip(record["tokens"], tags, record["lemmas"], record["readings"], strict=True)) == expected
