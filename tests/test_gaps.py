import json
import random

import oracles
import pytest
from support import build, mm, refusal, write

from mmtools import Segmenter

HAN = [chr(point) for point in range(0x6C00, 0x6CC8)]


def test_the_tagger_finds_the_heaviest_path():
    generator = random.Random(1)

    def spelled(shortest, longest):
        return "".join(generator.choices(HAN[:3], k=generator.randint(shortest, longest)))

    counts = {spelled(1, 6): generator.randint(1, 900) for _ in range(40)}
    texts = [spelled(1, 6) for _ in range(40)] + [word + spelled(1, 1) for word in counts if len(word) > 4]
    seen = sorted(
        {item for text in texts for row in oracles.gap_features(counts, text) for item in row.items()}
    )
    weights = {
        feature: [generator.randint(-300, 300) for _ in range(4)]
        for feature in seen
        if generator.random() < 0.9
    }
    rows = [
        "\t".join([*feature, *(str(weight / 100) for weight in four)]) for feature, four in weights.items()
    ]
    lexicon = write("words.txt", [f"{word}\t{count}" for word, count in counts.items()])
    segmenter = Segmenter(
        build(lexicon, write("weights.tsv", ["# mmtools gap weights 1", *rows])), merge=False
    )
    for text in texts:
        heaviest = max(oracles.gap_weight(counts, weights, text, cut) for cut in oracles.all_cuts(len(text)))
        assert oracles.gap_weight(counts, weights, text, map(len, segmenter(text))) == heaviest


@pytest.fixture
def language():
    """Words of two characters between particles, as gold lines. The lexicon lacks a fifth of the words."""
    generator = random.Random(2)
    words = ["".join([generator.choice(HAN[10:60]), generator.choice(HAN[60:110])]) for _ in range(300)]
    write("words.txt", words[60:])
    return [
        " ".join(generator.choice(part) for part in [words, HAN[:5], words, words] * 2) for _ in range(500)
    ]


def f1(gold, *options):
    system = mm("segment", *options, stdin=[line.replace(" ", "") for line in gold])
    return json.loads(mm("score", "--json", write("gold", gold), stdin=system))["f1"]


def test_learning_from_segmented_text(language):
    model = build(
        "words.txt", write("weights.tsv", mm("learn-gaps", "-m", "words.txt", stdin=language[100:]))
    )
    assert f1(language[:100], "-m", model) > 0.99 > f1(language[:100], "-m", model, "--method", "backward")


@pytest.mark.parametrize("extra", [[], [*HAN, "12", "abc"]])
def test_learning_from_raw_text_finds_unknown_words(language, extra):
    lexicon = build("words.txt", write("extra.txt", extra), to="lexicon.mm")
    raw = [line.replace(" ", "") for line in language[100:]]
    model = build(lexicon, write("weights.tsv", mm("learn-gaps", "--raw", "-m", lexicon, stdin=raw)))
    assert 1 - f1(language[:100], "-m", model) < 0.5 * (
        1 - f1(language[:100], "-m", model, "--method", "backward")
    )


def test_bad_input(language):
    assert "-m" in refusal("learn-gaps", "--raw", stdin="我们\n", status=2)
    assert "cover only" in refusal(
        "learn-gaps", "--raw", "-m", "words.txt", "-o", "out", stdin="今日は晴れ\n" * 50
    )
    assert "weights.tsv:2: " in refusal(
        "segment", "-m", write("weights.tsv", ["# mmtools gap weights 1", "C0\t山\t1"])
    )


def test_numerals_and_times_in_the_bundled_standard():
    assert Segmenter("zh", merge=False)("他在1998年5月买了3.5公斤苹果") == [
        "他",
        "在",
        "1998",
        "年",
        "5",
        "月",
        "买",
        "了",
        "3.5",
        "公斤",
        "苹果",
    ]
