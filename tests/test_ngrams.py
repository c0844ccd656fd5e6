import os
import random

import oracles
import pytest
from support import build, mm, refusal, run, write

from mmtools import Segmenter

HAN = [chr(point) for point in range(0x6C00, 0x6CC8)]


def weight_file(name, weights):
    rows = (f"ngram\t{ngram}\t{' '.join(map(str, six))}" for ngram, six in weights.items())
    return write(name, ["# mmtools ngram weights 1", *rows])


def random_weights(generator):
    ngrams = ("".join(generator.choices(HAN[:5], k=generator.randint(1, 4))) for _ in range(300))
    return {ngram: [generator.randint(-127, 127) for _ in range(6)] for ngram in ngrams}


@pytest.mark.parametrize("portable", ["", "1"])
def test_the_scorer_agrees_with_the_oracle(portable):
    generator = random.Random(0)
    weights = random_weights(generator)
    texts = ["".join(generator.choices(HAN[:5], k=size)) for size in [*range(1, 140), 1000]]
    environment = {**os.environ, "MM_PORTABLE": "1"} if portable else None
    model = build(weight_file("weights.tsv", weights))
    _, output, _ = run("segment", "-m", model, stdin="\n".join(texts) + "\n", env=environment)
    assert [line.split() for line in output.splitlines()] == [
        oracles.ngram_cuts(weights, text) for text in texts
    ]


def test_later_weights_add_to_earlier_ones():
    generator = random.Random(1)
    first, second = random_weights(generator), random_weights(generator)
    summed = {
        key: [a + b for a, b in zip(first.get(key, [0] * 6), second.get(key, [0] * 6), strict=True)]
        for key in first | second
    }
    segment = Segmenter(build(weight_file("a.tsv", first), weight_file("b.tsv", second)), merge=False)
    text = "".join(generator.choices(HAN[:5], k=500))
    assert segment(text) == oracles.ngram_cuts(summed, text)


def test_learning_from_any_segmented_corpus():
    generator = random.Random(2)
    words = ["".join(generator.choices(HAN[10:], k=generator.randint(2, 3))) for _ in range(200)]
    lines = [[generator.choice(part) for part in [words, HAN[:5], words] * 2] for _ in range(1100)]
    weights = write(
        "weights.tsv", mm("learn-gaps", "--ngrams", stdin=[" ".join(line) for line in lines[100:]])
    )
    segment = Segmenter(build(weights))
    assert sum(segment("".join(line)) == line for line in lines[:100]) >= 95


def test_teaching_zh_general_keeps_the_rest():
    corpus = [
        f"{before} 博物 馆 {after}"
        for before in ["我们 去", "这个", "他 喜欢"]
        for after in ["很 大", "参观", "。"]
    ]
    weights = write("own.tsv", mm("learn-gaps", "--ngrams", "-m", "zh-general", stdin=corpus))
    taught, general = Segmenter(build("zh-general", weights)), Segmenter("zh-general")
    assert taught("那座博物馆关门了")[-4:-2] == ["博物", "馆"]
    other = "国务院今天公布了新的规定，陈志远和刘晓梅一起去了呼和浩特市。"
    assert taught(other) == general(other)


def test_words_that_are_built_in_later_take_effect():
    model = build("zh-general", write("terms.txt", ["喝咖啡的猫 5 nz"]))
    assert mm("segment", "-m", model, "--tags", stdin=["我看见喝咖啡的猫"]) == "我/r 看见/v 喝咖啡的猫/nz\n"


def test_user_entries_threads_and_explanations():
    lines, user = ["我想喝一杯咖啡。"] * 40_000, write("user.txt", ["一杯咖啡"])
    assert (
        mm("segment", "-m", "zh-general", "-u", user, "-j", 3, stdin=lines)
        == "我 想 喝 一杯咖啡 。\n" * 40_000
    )
    assert "咖啡\tword\t咖啡\n" in mm("segment", "-m", "zh-general", "--explain", stdin=lines[:1])


def test_a_faulty_row_is_named():
    assert "weights.tsv:2: " in refusal(
        "segment", "-m", write("weights.tsv", ["# mmtools ngram weights 1", "ngram\t山\tx"])
    )
