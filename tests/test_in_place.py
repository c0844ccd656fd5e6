"""Compiled MeCab dictionaries, read where they are."""

import os
import pickle
import random
import struct
from pathlib import Path

import ipadic
import MeCab
import pytest
import unidic_lite
from dictionaries import RICH_CLASSES, compile_with_mecab, japanese_lines, random_dictionary, write_dictionary
from support import build, mm, needs, refusal, run

from mmtools import Segmenter

LATTICE = ["--method", "lattice"]
WORDS = [("山", 1, 1, 100, "名詞,やま"), ("と", 2, 2, 100, "助詞,と"), ("川", 1, 1, 100, "名詞,かわ")]
FOLDERS = pytest.mark.parametrize("folder", [ipadic.DICDIR, unidic_lite.DICDIR], ids=["ipadic", "unidic"])


@FOLDERS
@pytest.mark.parametrize("jobs", [1, 3])
def test_the_answers_are_those_of_mecab(folder, jobs):
    tagger, lines = MeCab.Tagger(f"-d {folder} -O ''"), japanese_lines()
    copies = 1 if jobs == 1 else 700  # enough for each thread to meet the words first
    found = mm("segment", "-m", folder, *LATTICE, "-O", "mecab", "-j", jobs, stdin=lines * copies)
    assert found == "".join(map(tagger.parse, lines)) * copies


@needs("mecab")
@pytest.mark.parametrize(("seed", "step"), [(1, 1), (2, 1000), (3, 1000)])
def test_a_folder_gives_what_the_model_built_from_it_does(seed, step):
    source = write_dictionary(*random_dictionary(seed, "山川一アイa𩸽", step), classes=RICH_CLASSES)
    folder, generator = compile_with_mecab(source), random.Random(seed)
    lines = [
        "".join(generator.choices("山川一雲アイウab !𩸽", k=generator.choice([0, 9, 700]))) for _ in range(99)
    ]
    model = build(folder, *LATTICE)
    for command, *options in [
        ["segment", *LATTICE],
        ["segment", *LATTICE, "--tags", "--merge"],
        ["tag", "-q"],
    ]:
        found, expected = (
            mm(command, "-m", name, *options, "-O", "jsonl", stdin=lines) for name in (folder, model)
        )
        assert found == expected


@FOLDERS
def test_asking_for_tags_implies_the_lattice(folder):
    assert mm("segment", "-m", folder, "--pos", "VERB", "--lemmas", stdin=["本を読んだ"]) == "読む\n"
    assert mm("tag", "-m", folder, stdin=["本 を"]) == "本/名詞 を/助詞\n"
    segment = pickle.loads(pickle.dumps(Segmenter(folder, readings=True)))
    assert segment("本を読んだ") == ["ホン", "ヲ", "ヨン", "ダ"]


def test_a_user_s_entry_wins_but_breaks_no_listed_word():
    segment = Segmenter(ipadic.DICDIR, method="lattice", words=["なろう系", "と東"])
    assert segment("なろう系と東京") == ["なろう系", "と", "東京"]
    assert segment("山と東") == ["山", "と東"]


@needs("mecab")
def test_options_that_need_all_the_words():
    folder = compile_with_mecab(
        write_dictionary([*WORDS, ("山川と", 1, 1, 0, "名詞,x"), ("山川", 1, 1, 0, "名詞,y")])
    )
    assert mm("segment", "-m", folder, *LATTICE, "--search", stdin=["山川と"]) == "山川 山川と\n"


@needs("mecab")
def test_without_the_method_a_folder_is_still_a_list_of_words():
    folder = compile_with_mecab(write_dictionary([*WORDS, ("山と", 1, 1, 9000, "名詞,x")]))
    assert mm("segment", "-m", folder, stdin=["山と川"]) == "山と 川\n"
    assert mm("segment", "-m", folder, *LATTICE, stdin=["山と川"]) == "山 と 川\n"
    assert "add --method lattice" in run("segment", "-m", folder, "-O", "mecab", stdin="山\n")[2]


@needs("mecab")
@pytest.mark.parametrize("is_compiled", [False, True])
def test_sources_and_other_charsets_are_compiled_first(is_compiled):
    folder = write_dictionary(WORDS)
    folder = compile_with_mecab(folder, "euc-jp") if is_compiled else folder
    status, output, message = run("segment", "-m", folder, *LATTICE, "-O", "mecab", stdin="山\n")
    assert (status, output) == (0, "山\t名詞,やま\nEOS\n")
    assert f"mm-build-dict {folder} --method lattice" in message


def with_bad_token(data, place, value):
    tokens_at = 72 + struct.unpack_from("<I", data, 24)[0]
    changed = bytearray(data)
    for token in range(len(WORDS)):
        changed[tokens_at + 16 * token + place : tokens_at + 16 * token + place + len(value)] = value
    return bytes(changed)


DAMAGE = {
    "empty": ("sys.dic", lambda data: b"", "cut short"),
    "truncated": ("sys.dic", lambda data: data[:-9], "cut short"),
    "foreign": ("sys.dic", lambda data: b"PK" + bytes(200), "not a compiled MeCab dictionary"),
    "a user's": ("sys.dic", lambda data: data[:8] + b"\1" + data[9:], "not a system dictionary"),
    "an id": ("sys.dic", lambda data: with_bad_token(data, 0, b"\xff\xff"), "damaged"),
    "features": ("sys.dic", lambda data: with_bad_token(data, 8, b"\xff\xff\xff\x7f"), "damaged"),
    "no categories": ("unk.dic", lambda data: data[:72] + bytes(len(data) - 72), "damaged"),
    "short matrix": ("matrix.bin", lambda data: data[:-2], "damaged"),
    "short classes": ("char.bin", lambda data: data[:-4], "damaged"),
    "a category": ("char.bin", lambda data: data[:-4] + b"\xff" * 4, "no category"),
}


@needs("mecab")
@pytest.mark.parametrize("command", [["segment", *LATTICE], ["tag"]], ids=["lattice", "tags"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_named(damage, command):
    name, change, cause = DAMAGE[damage]
    path = Path(compile_with_mecab(write_dictionary(WORDS)), name)
    path.write_bytes(change(path.read_bytes()))
    message = refusal(*command, "-m", "compiled", stdin="山 と 川\n")
    assert f"compiled/{name}: " in message
    assert cause in message


@needs("mecab")
@pytest.mark.parametrize("name", ["sys.dic", "unk.dic", "matrix.bin", "char.bin"])
def test_a_missing_file_is_named(name):
    os.remove(f"{compile_with_mecab(write_dictionary(WORDS))}/{name}")
    assert f"{name}: no such file" in refusal("segment", "-m", "compiled", *LATTICE)
