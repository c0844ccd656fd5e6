import os
import random
import subprocess
from pathlib import Path

import oracles
import pytest
from dictionaries import RICH_CLASSES, UNKNOWN, compile_with_mecab, random_dictionary, write_dictionary
from support import build, mm, needs, records, refusal, run, write

from mmtools import Segmenter

WORDS = [("山", 1, 1, 100, "名詞,やま"), ("と", 2, 2, 100, "助詞,と"), ("川", 1, 1, 100, "名詞,かわ")]
LATTICE = ["--method", "lattice"]


@pytest.mark.parametrize("seed", range(3))
def test_the_cheapest_path_is_found(seed):
    entries, matrix = random_dictionary(seed, "山川海空")
    segmenter, generator = (
        Segmenter(build(write_dictionary(entries, matrix), *LATTICE), merge=False),
        random.Random(seed),
    )
    for _ in range(40):
        text = "".join(generator.choices("山川海空雲", k=generator.randint(1, 6)))
        paths = oracles.lattice_paths(entries, UNKNOWN, text)
        costs = {
            tuple((word[0], word[4]) for word in path): oracles.path_cost(matrix, path) for path in paths
        }
        assert costs[tuple((token.text, token.features) for token in segmenter.tokenize(text))] == min(
            costs.values()
        )


@needs("mecab")
@pytest.mark.parametrize(("seed", "step"), [(1, 1), (2, 1000), (3, 1000)])
def test_the_answers_are_those_of_mecab(seed, step):
    folder = write_dictionary(*random_dictionary(seed, "山川一アイa", step), classes=RICH_CLASSES)
    generator, pieces = random.Random(seed), [*"山川一雲アイウab !𩸽", "ア" * 24]
    text = write("text", ["".join(generator.choices(pieces, k=generator.randint(0, 15))) for _ in range(500)])
    expected = subprocess.check_output(
        ["mecab", "-r", os.devnull, "-d", compile_with_mecab(folder), text], text=True
    )
    for source in (folder, "compiled"):
        assert mm("segment", "-m", build(source, *LATTICE), "-O", "mecab", text).split(
            "EOS"
        ) == expected.split("EOS")


def test_without_the_method_only_words_are_taken():
    folder = write_dictionary([*WORDS, ('"1,2"', 1, 1, 0, "名詞,数")], codec="euc_jp")
    assert mm("build-dict", "--dump", folder) == "山\nと\n川\n1,2\n"
    assert "lattice" not in mm("build-dict", "--info", folder)


def test_user_entries_bring_their_tags():
    model, user = build(write_dictionary(WORDS), *LATTICE), write("user.csv", ["と川,,,0,名詞,地名"])
    [record] = records(mm("segment", "-m", model, "-u", user, "-O", "jsonl", stdin=["山と川"]))
    assert (record["tokens"], record["features"]) == (["山", "と川"], ["名詞,やま", "名詞,地名"])


def test_a_line_with_more_nodes_than_are_kept():
    model = build(write_dictionary([*WORDS, ("山山", 1, 1, 900, "名詞,山々")]), *LATTICE)
    assert (
        mm("segment", "-m", model, stdin="山" * 400_000 + "と川" * 200_000).split()
        == ["山"] * 400_000 + ["と", "川"] * 200_000
    )


@pytest.mark.parametrize("name", ["matrix.def", "char.def", "unk.def"])
def test_a_missing_file_is_named(name):
    os.remove(f"{write_dictionary(WORDS)}/{name}")
    assert name in refusal("build-dict", "dictionary", *LATTICE, "-o", "out.mm")


def test_faulty_rows():
    folder = write_dictionary([*WORDS, ("海", 9, 1, 0, "名詞")])
    assert "words.csv:4: a context id is outside" in refusal("build-dict", folder, *LATTICE, "-o", "out.mm")
    write("dictionary/words.csv", "山,1,1,0,名詞\n" * 9 + "\udce3\udc81,1,1,0,名詞\n")
    status, _, message = run("build-dict", folder, *LATTICE, "-o", "out.mm")
    assert status == 0
    assert "words.csv:10: skipped 1 row" in message


@needs("mecab")
def test_compiled_dictionaries_that_are_damaged():
    folder = compile_with_mecab(write_dictionary(WORDS), "euc-jp")
    assert sorted(mm("build-dict", "--dump", folder).split()) == ["と", "山", "川"]
    data = Path(folder, "sys.dic").read_bytes()
    for changed, cause in [(data[:-9], "cut short"), (data[:4] + b"\x65" + data[5:], "version 101")]:
        write(f"{folder}/sys.dic", changed)
        message = refusal("build-dict", folder, *LATTICE, "-o", "out.mm")
        assert "sys.dic" in message
        assert cause in message


@needs("mecab")
def test_rows_that_mecab_accepts_give_its_answers():
    rows = [
        *WORDS,
        ("海", "", "", 50, "名詞,うみ"),
        ("空", -1, -1, "+7.9", "助詞,そら"),
        ("雲", '"1"', " 1", 40000, "名詞,くも"),
    ]
    folder = write_dictionary(rows, random_dictionary(1, "山")[1])
    rules = ["(名詞|数詞),* N", "*,* $1"]
    write(
        f"{folder}/rewrite.def",
        [line for side in ("unigram", "left", "right") for line in [f"[{side} rewrite]", *rules]],
    )
    for side in ("left", "right"):
        write(f"{folder}/{side}-id.def", ["0 BOS/EOS", "1 N", "2 助詞", "3 他"])
    text = write("text", ["山と海空雲川"])
    expected = subprocess.check_output(
        ["mecab", "-r", os.devnull, "-d", compile_with_mecab(folder), text], text=True
    )
    assert mm("segment", "-m", build(folder, "-q", *LATTICE), "-O", "mecab", text) == expected


def test_settings_that_only_mecab_follows_are_reported():
    write(f"{write_dictionary(WORDS)}/dicrc", ["cost-factor = 800", "userdic = /x/user.dic"])
    assert "dicrc:2: userdic" in run("build-dict", "dictionary", *LATTICE, "-o", "out.mm")[2]
