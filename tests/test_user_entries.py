"""A user's list must not make the words worse, and loses nothing that it says."""

import pytest
from support import mm, records, write

from mmtools import Segmenter

JAPANESE = [("ja", None), ("ja-ipadic", None), ("ja-ipadic", "lattice"), ("ja-inflected", None)]
ROWS = [
    "ホシミ,,,5000,名詞,一般,*,*,*,*,星見,ホシミョウ,ホシミョー",
    "ホシミ,,,5000,名詞,普通名詞,*,*,星見,ほしみょう",
    "単語,品詞,読み,原形\nホシミ,名詞,ホシミョウ,星見",
    "単語,読み,原形\nホシミ,ホシミョウ,星見",
    "ホシミ,1,1,5000,ホシミ,名詞,普通名詞,一般,*,*,*,ホシミョウ,星見,*,A,*,*,*",
]


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        (["山川"], "海 山 川原"),
        (["海山川"], "海山川 原"),
        (["空山川"], "空 山 川原"),
        (["山川\t山 川"], "海 山 川 原"),
        (["海山"], "海山 川原"),
    ],
    ids=["short", "new", "listed", "rule", "whole words"],
)
def test_when_an_entry_yields_to_a_listed_word(entries, words):
    model = write("words.txt", ["川原\t900", "空\t900", "山\t900", "原\t50", "空山川\t1"])
    assert Segmenter(model, write("user.txt", entries), "unigram")(words.replace(" ", "")) == words.split()


def test_an_entry_does_not_cut_an_inflected_ending():
    assert Segmenter(words=["持ち込ん"])("荷物を持ち込んだ") == Segmenter()("荷物を持ち込んだ")


@pytest.mark.parametrize(("model", "method"), [*JAPANESE, ("zh-general", None), ("zh", None)])
def test_an_entry_without_a_tag_keeps_what_the_dictionary_knows(model, method):
    text = "我喜欢干净的房间" if model.startswith("zh") else "美しい花を静かに見た"
    plain = Segmenter(model, method=method)
    assert Segmenter(model, method=method, words=plain(text)).tag(text) == plain.tag(text)


def test_the_lattice_gives_a_listed_entry_its_features():
    rows = mm(
        "segment",
        "-m",
        "ja-ipadic",
        "--method",
        "lattice",
        "-O",
        "mecab",
        "-u",
        write("u.txt", ["ともに"]),
        stdin="子どもともに",
    )
    assert "ともに\t副詞," in rows


@pytest.mark.parametrize("row", ROWS)
@pytest.mark.parametrize(("model", "method"), [*JAPANESE, ("zh-general", None)])
@pytest.mark.filterwarnings("ignore:.*header row")
def test_a_rows_lemma_and_reading_are_kept(model, method, row):
    user = write("user.csv", row)
    word = Segmenter(model, user, method).tag("ホシミ")[0]
    assert (word.lemma, word.reading.replace("ほしみょう", "ホシミョウ")) == ("星見", "ホシミョウ")
    assert Segmenter(model, user, method, lemmas=True)("ホシミ") == ["星見"]


@pytest.mark.parametrize(("model", "method"), JAPANESE[1:])
def test_a_rows_pronunciation_is_kept(model, method):
    options = ["-m", model, *["--method", method] * bool(method), "-u", write("user.csv", ROWS[0])]
    [record] = records(mm("segment", *options, "--tags", "-O", "jsonl", stdin="ホシミ"))
    assert record["features"] == [ROWS[0].split(",", 4)[4]]


def test_a_removed_word_falls_into_the_likeliest_others():
    model = write("words.txt", ["山川海空\t99", "山川海\t1", "山川\t50", "海空\t50", "川海空\t2"])
    for removed, words in [([], "山川 海空"), (["海空\t0"], "山 川海空")]:
        user = write("user.txt", ["山川海空\t0", *removed])
        assert (
            mm("segment", "-q", "-m", model, "--method", "unigram", "-u", user, stdin="山川海空")
            == f"{words}\n"
        )


@pytest.mark.parametrize("separator", " \t,")
def test_a_long_list_is_read_as_its_rows_are_alone(separator):
    rows = [
        separator.join([chr(0x4E00 + n % 700) + "茶", str(n), "nz"][: 2 + (n > 450)]) for n in range(1, 900)
    ]
    rows[300] = f"B超{separator}7"
    parts = [write(f"{start}.txt", rows[start : start + 100]) for start in range(0, 900, 100)]
    assert mm("build-dict", "--dump", write("all.txt", rows)) == mm("build-dict", "--dump", *parts)
    assert Segmenter("zh-general", "all.txt").tag(chr(0x4E00 + 650) + "茶")[0].pos == "nz"
