import os
import random

import oracles
import pytest
from support import build, mm, refusal, run, write

from mmtools import Segmenter
from mmtools.model.opening import open_model
from mmtools.streams.encodings import InputOptions

HAN = [chr(point) for point in range(0x6C00, 0x6CC8)]


def weight_file(name, weights, version=1, settings=()):
    rows = (f"ngram\t{ngram}\t{' '.join(map(str, six))}" for ngram, six in weights.items())
    return write(name, [f"# mmtools ngram weights {version}", *settings, *rows])


def random_weights(generator, most=127):
    ngrams = ("".join(generator.choices(HAN[:5], k=generator.randint(1, 4))) for _ in range(300))
    return {ngram: [generator.randint(-most, most) for _ in range(6)] for ngram in ngrams}


def segmented(model, texts, portable=""):
    environment = {**os.environ, "MM_PORTABLE": "1"} if portable else None
    _, output, _ = run("segment", "-m", model, stdin="\n".join(texts) + "\n", env=environment)
    return [line.split() for line in output.splitlines()]


@pytest.mark.parametrize(("version", "most", "portable"), [(1, 127, ""), (2, 25, ""), (2, 25, "1")])
def test_the_scorer_agrees_with_the_oracle(version, most, portable):
    generator = random.Random(0)
    weights = random_weights(generator, most)
    texts = ["".join(generator.choices(HAN[:5], k=size)) for size in [*range(1, 140), 1000]]
    model = build(weight_file("weights.tsv", weights, version))
    assert segmented(model, texts, portable) == [oracles.ngram_cuts(weights, text) for text in texts]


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


@pytest.mark.parametrize("row", ["ngram\t山\tx", "kinds\tHHH\t1", "scale\t5", "buckets\t0", "buckets"])
def test_a_faulty_row_is_named(row):
    assert "weights.tsv:2: " in refusal(
        "segment", "-m", write("weights.tsv", ["# mmtools ngram weights 2", row])
    )


@pytest.mark.parametrize("portable", ["", "1"])
@pytest.mark.parametrize("scale", [4, 16])
def test_sums_at_one_place_saturate_and_stop_at_white_space(portable, scale):
    """No line's words depend on its neighbour, even through n-grams that hold an edge."""
    generator, symbols = random.Random(3), [*HAN[:3], "␣"]
    ngrams = ("".join(generator.choices(symbols, k=generator.randint(1, 4))) for _ in range(300))
    weights = {ngram: [generator.randint(-127, 127) for _ in range(6)] for ngram in ngrams}
    texts = ["".join(generator.choices(HAN[:3], k=generator.randint(1, 9))) for _ in range(2000)]
    model = build(weight_file("weights.tsv", weights, 2, [f"scale\t{scale}", "buckets\t100000"]))
    assert segmented(model, texts, portable) == [oracles.saturating_cuts(weights, text) for text in texts]


def test_ngrams_that_find_their_bucket_full_are_kept():
    generator = random.Random(4)
    weights = random_weights(generator, 25)
    texts = ["".join(generator.choices(HAN[:5], k=50)) for _ in range(50)]
    model = build(weight_file("weights.tsv", weights, 2, ["buckets\t3"]))
    assert segmented(model, texts) == [oracles.ngram_cuts(weights, text) for text in texts]


def test_the_scale_sets_weights_against_other_layers():
    earlier = weight_file("a.tsv", {"山川": [0, 0, 10]})
    for scale, words in ((4, ["山川"]), (16, ["山", "川"])):
        later = weight_file("b.tsv", {"山川": [0, 0, -3]}, 2, [f"scale\t{scale}"])
        assert Segmenter(build(earlier, later))("山川") == words


def test_labels_teach_words_that_the_corpus_lacks():
    """Words of one label are whole in the corpus, and those of another are cut."""
    generator = random.Random(5)
    pairs = list(dict.fromkeys("".join(generator.choices(HAN[10:], k=2)) for _ in range(1200)))
    whole, cut = pairs[::2], pairs[1::2]
    labels = write("labels.tsv", [*(f"{word}\twhole" for word in whole), *(f"{word}\tcut" for word in cut)])
    corpus = [f"の {a} と {' '.join(b)} が" for a, b in zip(whole[50:], cut[50:], strict=False)]
    corpus += [f"の {' '.join(b)} と {a} が" for a, b in zip(whole[50:], cut[50:], strict=False)]
    weights = mm("learn-gaps", "--ngrams", "--word-labels", labels, stdin=corpus)
    segment = Segmenter(build(write("weights.tsv", weights)))
    assert sum(len(segment(f"の{word}と")) == 3 for word in whole[:50]) >= 45
    assert sum(len(segment(f"の{word}と")) == 4 for word in cut[:50]) >= 45


def test_faulty_labels_are_refused():
    labels = write("labels.tsv", ["山川\tname", "海"])
    assert "labels.tsv:2: " in refusal("learn-gaps", "--ngrams", "--word-labels", labels, stdin="山 川\n")
    assert "add --ngrams" in refusal("learn-gaps", "--word-labels", labels, stdin="山 川\n", status=2)


@pytest.mark.parametrize("model", ["ja", "ja-unidic"])
def test_rules_choose_longest_matching_and_words_keep_the_weights(model):
    for row, method in (("星空珈琲\t星 空珈琲", "forward"), ("星空珈琲", "ngram")):
        own = build(model, write("own.tsv", [row]))
        assert open_model(own, InputOptions()).default_method == method
        assert Segmenter(own)("星空珈琲へ") == [*row.split("\t")[-1].split(), "へ"]


def test_teaching_ja_keeps_the_rest():
    corpus = [
        f"{before} 図書館 {after}" for before in ["その", "町 の", "古い"] for after in ["へ", "が", "です"]
    ]
    weights = write("own.tsv", mm("learn-gaps", "--ngrams", "-m", "ja", stdin=corpus))
    taught, other = Segmenter(build("ja", weights)), "明日の朝は駅前の喫茶店で友達と会う予定です。"
    assert "図書館" in taught("新しい図書館で読む")
    assert "図書館" not in Segmenter("ja")("新しい図書館で読む")
    assert taught(other) == Segmenter("ja")(other)


def test_weights_of_version_1_stand_alone_on_ja():
    """They were learned when it had none of its own."""
    weights = weight_file("weights.tsv", {"が": [0, 1]})
    assert Segmenter(build("ja", weights))("猫が走った") == ["猫", "が走った"]
