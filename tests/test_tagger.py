"""The tagger answers as a plain one does, with or without its table, however few words a worker keeps."""

import gc
import pickle
import random
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import oracles
import pytest
from dictionaries import UNKNOWN, random_dictionary, write_dictionary
from support import build, mm, records, refusal, write

from mmtools import Segmenter, Word
from mmtools.jieba import posseg
from mmtools.kernel.core.vector import use_vectors
from mmtools.kernel.tagging.recorder import Recorder
from mmtools.kernel.tagging.weight_table import lay_out_weights
from mmtools.kernel.tagging.weights import TEMPLATES, LearnedWeights
from mmtools.model.kernel_objects import dictionary_of
from mmtools.model.model import open_compiled
from mmtools.pipeline import tagging

SMALL = 20_000  # bytes
PHRASES = {
    "ja": """
        実験を行った 学校へ行った 4月1日 1日 三百本 何杯 何が 十年前 紀元前 加盟国
        国を出る 1,200円 ﾃﾞｰﾀを
        アプリケーションサーバー 山田公子さんは
        について 食べさせられた https://example.org 窓辺で "引用" 、 。 の の
    """,
    "zh": """
        华盛顿 任正非说 只有一只 将来 他将去 看著 水果然后 奥美拉唑
        中华人民共和国 3.5% 第二 ， 。 的 了 ⼈们
    """,
}
ENTRIES = [
    "窓辺,,,,名詞,固有名詞,一般,*,*,*,窓べ,マドベ,マドベ",
    "加盟国,,,,名詞,一般,*,*,*,*,加盟国,カメイグニ,カメイグニ",
    "行った,,,,名詞,一般,*,*,*,*,*,*,*",
]
SETTINGS = [
    ("ja", {}),
    ("ja", {"merge": False}),
    ("ja", {"user_dicts": "user.csv"}),
    ("ja", {"content": True, "compounds": True}),
    ("ja", {"pos": "NOUN", "lemmas": True, "stop_words": "ja", "min_length": 2}),
    ("ja-inflected", {}),
    ("ja-ipadic", {"method": "lattice"}),
    ("zh-general", {}),
    ("zh-general", {"compounds": True}),
]


def lines_for(model, count):
    generator, phrases = random.Random(0), PHRASES[model[:2]].split()
    phrases += [" ", "\t", unicodedata.normalize("NFD", "ガイドが")]
    lines = []
    for _ in range(count):
        new = "".join(generator.choices("アイウカキ山川空12", k=generator.randint(1, 6)))
        lines.append("".join(generator.choices([*phrases, new, new], k=generator.randrange(12))))
    return lines


@pytest.fixture(autouse=True)
def user_entries():
    write("user.csv", ENTRIES)


@pytest.mark.parametrize("own_bytes", [0, SMALL, tagging.OWN_BYTES])
@pytest.mark.parametrize(("seed", "step"), [(0, 1), (1, 1), (2, 1000)])
def test_the_answers_are_those_of_a_plain_tagger(monkeypatch, own_bytes, seed, step):
    monkeypatch.setattr(tagging, "OWN_BYTES", own_bytes)
    entries, matrix = random_dictionary(seed, "山川", step)
    model, generator = build(write_dictionary(entries, matrix), "--method", "lattice"), random.Random(seed)
    listed = [entry[0] for entry in entries]
    ambiguous = [word for word in listed if listed.count(word) > 2]
    lines = [generator.choices([*listed, *"雲雨"], k=generator.randrange(30)) for _ in range(600)]
    lines.append(generator.choices(ambiguous, k=3000))  # several batches in which no paths meet
    found = records(mm("tag", "-m", model, "-O", "jsonl", write("words", [" ".join(line) for line in lines])))
    assert [record["features"] for record in found] == [
        oracles.tagged(entries, UNKNOWN, matrix, line) for line in lines
    ]


@pytest.mark.parametrize(("model", "options"), SETTINGS)
def test_a_worker_gives_what_a_new_one_would(monkeypatch, model, options):
    lines = lines_for(model, 400)

    def answers(own_bytes, threads):
        monkeypatch.setattr(tagging, "OWN_BYTES", own_bytes)
        segmenter = Segmenter(model, **options)
        with ThreadPoolExecutor(threads) as pool:
            return list(pool.map(lambda line: (segmenter.tag(line), segmenter(line)), lines))

    usual, plain = answers(tagging.OWN_BYTES, 1), answers(0, 1)
    assert sum(len(words) for words, _ in plain) > len(lines)
    assert usual == plain
    assert answers(SMALL, 4) == plain


@pytest.mark.parametrize(("model", "options"), [row for row in SETTINGS if "user_dicts" not in row[1]])
def test_the_table_changes_no_answer(monkeypatch, model, options):
    lines = lines_for(model, 400)
    with_table = list(map(Segmenter(model, **options).tag, lines))
    monkeypatch.setattr(tagging, "_table", lambda _: None)
    assert list(map(Segmenter(model, **options).tag, lines)) == with_table


def model_with_weights(seed):
    """Its path, its entries, and its weights by their features."""
    generator = random.Random(seed)
    entries, matrix = random_dictionary(seed, "山川", 1)
    entries = [
        (*entry[:4], f"{generator.choice('abc')},*,*,*,{number}") for number, entry in enumerate(entries)
    ]
    entries = [entry for k, entry in enumerate(entries) if [e[0] for e in entries[:k]].count(entry[0]) < 7]
    dictionary = build(write_dictionary(entries, matrix), "--method", "lattice", to="dictionary.mm")
    words = sorted({entry[0] for entry in entries})
    offers = offers_for(dictionary, words)
    classes = [oracles.class_of(offered) for offered in offers.values()]
    tags = [f"{letter},*,*,*/H" for letter in "abc"]
    names = {"word": [*words, "<edge>"], "class": classes, "tag": [*tags, "<edge>"], "character": "山川"}
    weights = {
        (template, *(generator.choice(names[part.split()[-1]]) for part in template.split(", "))): [
            generator.randint(-127, 127) for _ in range(6)
        ]
        for template in TEMPLATES
        for _ in range(150)
    }
    rows = ["\t".join([*feature, " ".join(map(str, numbers))]) for feature, numbers in weights.items()]
    return build(dictionary, write("weights.tsv", ["# mmtools tag weights 1", *rows])), offers, weights


def offers_for(dictionary, words):
    holder = open_compiled(dictionary)
    chooser = LearnedWeights(dictionary_of(holder), *lay_out_weights({}))
    return Recorder(tagging.plain_labeller(holder), chooser).offers("\n".join([*words, ""]).encode())


@pytest.mark.parametrize("with_vectors", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_weights_pick_as_a_plain_tagger_does(seed, with_vectors):
    (model, offers, weights), generator = model_with_weights(seed), random.Random(seed)
    lines = [generator.choices(list(offers), k=generator.randrange(30)) for _ in range(200)]
    use_vectors(with_vectors)
    try:
        found = records(mm("tag", "-m", model, "-O", "jsonl", stdin=[" ".join(line) for line in lines]))
    finally:
        use_vectors(True)
    expected = [oracles.weighed(offers, weights, line) for line in lines]
    assert [record["features"] for record in found] == expected
    assert expected != [oracles.weighed(offers, {}, line) for line in lines]


@pytest.mark.parametrize(
    ("kind", "row", "cause"),
    [
        ("tag weights", "word\t山\t200", "from -128 to 127"),
        ("tag weights", "word\t山\t1 2 3 4 5 6 7", "1 to 6 whole numbers"),
        ("tag weights", "word, left word\t山\t1", "a name for each"),
        ("compound readings", "国 内\tこくない", "as many parts"),
        ("compound readings", "国 内\tコク ナイ", "in hiragana"),
    ],
)
def test_a_faulty_row_is_named(kind, row, cause):
    dictionary = write_dictionary(*random_dictionary(0, "山川", 1))
    source = write("source.tsv", [f"# mmtools {kind} 1", row])
    message = refusal("build-dict", dictionary, source, "--method", "lattice", "-o", "model.mm")
    assert "source.tsv:2: " in message and cause in message


@pytest.mark.parametrize("model", ["ja", "zh-general"])
def test_each_writer_gives_the_words_of_python(monkeypatch, model):
    """The text is so long that the matrix is tiled, and a worker drops its own words between blocks."""
    lines = [line.replace("\t", " ") for line in lines_for(model, 500)]
    words = list(map(Segmenter(model).tag, lines))
    text = write("text", lines * 50)
    monkeypatch.setattr(tagging, "OWN_BYTES", 10 * SMALL)

    def output(*options):
        return mm("segment", "-m", model, "--merge", *options, text)

    assert Path(text).stat().st_size > 1 << 20
    rows = "".join("".join(f"{word.text}\t{word.features}\n" for word in line) + "EOS\n" for line in words)
    assert output("-O", "mecab") == rows * 50
    assert (
        output("--tags") == "".join(" ".join(f"{w.text}/{w.pos}" for w in line) + "\n" for line in words) * 50
    )
    assert [
        list(
            zip(*(record[name] for name in ("tokens", "upos", "lemmas", "readings", "features")), strict=True)
        )
        for record in records(output("--tags", "-O", "jsonl"))
    ] == [[(w.text, w.upos, w.lemma, w.reading, w.features) for w in line] for line in words] * 50


def test_a_word_is_a_named_tuple_with_its_own_place():
    first, _, second = Segmenter().tag("猫と 猫")
    assert type(first) is Word
    assert (first.start, first.end, second.start, second.end) == (0, 1, 3, 4)
    assert first._replace(start=3, end=4) == second
    assert hash(second) == hash(tuple(second))


def test_a_pair_is_untracked_and_can_be_changed_and_pickled():
    word, _, again = posseg.lcut("北京 北京")
    word.flag = "mine"
    assert not gc.is_tracked(word)
    assert (tuple(pickle.loads(pickle.dumps(word))), tuple(again)) == (("北京", "mine"), ("北京", "ns"))
