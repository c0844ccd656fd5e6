"""A test for each row of docs/limits.md, at the limit and past it."""

import os
import subprocess
import sys

import numpy as np
import pytest
from dictionaries import write_dictionary
from support import ROOT, build, command_line, mm, records, refusal, run, write

from mmtools import Segmenter
from mmtools.kernel.trie.builder import MOST_NODES
from mmtools.learn.maxent import _index

MEMORY = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
large = pytest.mark.installed  # too slow or too large under the sanitizers


def lattice(entries, **options):
    return build(write_dictionary(entries, **options), "--method", "lattice", "-q")


def peak_bytes(*arguments):
    """A child of ours would inherit our own peak, so a small process starts it."""
    script = "import os, sys; print(os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)[2][2])"
    return 1024 * int(
        subprocess.check_output([sys.executable, "-c", script, *command_line(*arguments), "-o", os.devnull])
    )


@large
def test_a_line():
    assert "longer than 268,435,456 bytes" in refusal("segment", stdin=b"a" * (2**28 + 1))
    assert mm("segment", "--max-line-bytes", 3, stdin="abc\n") == "abc\n"
    assert "--max-line-bytes" in refusal("segment", "--max-line-bytes", 2_000_000_001, status=2)


@large
@pytest.mark.parametrize(
    ("options", "piece", "most"),
    [
        ("--merge", "今日は駅まで歩いて、新しい本を買った。", 4),
        *(("--merge", piece, 25) for piece in ("アイスクリーム", "1,")),
        ("-O jsonl", "1,", 60),
        ("--tags -O jsonl", "1,", 200),
    ],
)
def test_memory(options, piece, most):
    assert f" {most} times" in (ROOT / "docs/limits.md").read_text("utf-8")
    line = piece * (10_000_000 // len(piece.encode()))
    short, long = (peak_bytes("segment", *options.split(), write("line", text)) for text in (line[:99], line))
    assert long - short < most * len(line.encode())


@large
@pytest.mark.skipif(MEMORY < 12e9, reason="it needs 7 GB of memory")
def test_a_text_given_to_segmenter():
    with pytest.raises(MemoryError, match="2 GiB"):
        Segmenter()("a" * 2**31)


def test_jobs():
    assert mm("segment", "-j", 1024, stdin="猫が") == "猫 が\n"
    assert "--jobs" in refusal("segment", "-j", 1025, status=2)


def test_a_row_of_csv():
    source = write("a.csv", 'body\n"' + "猫\n" * 600_000 + '"\n')
    assert mm("segment", "--field", "body", "--max-line-bytes", 2_400_010, source).count("猫") == 600_000
    assert "a.csv:2: a quote opens here" in refusal(
        "segment", "--field", "body", "--max-line-bytes", 2_000_000, source
    )


def test_json_nesting():
    deep, deeper = (f'{{"text":"猫","a":{"[" * n}{"]" * n}}}' for n in (999, 1000))
    assert '"tokens":["猫"]' in mm("segment", "-I", "jsonl", stdin=deep)
    assert "over 1,000 deep" in refusal("segment", "-I", "jsonl", stdin=deeper)


def test_white_space_between_tokens():
    near, far = (f'{{"tokens":["a"],"offsets":[[{n},{n + 1}]]}}' for n in (65_536, 65_600))
    assert records(mm("postproc", stdin=near)) == records(near + "\n")
    assert "do not fit" in refusal("postproc", stdin=far)


def test_an_ending():
    table = write("table.tsv", ["# mmtools inflections 1", "s\tあ\ts", "s\t-\t."])
    model = build(table, write("stems.tsv", ["# mmtools stems 1", "山\ts\t山"]))
    words = mm("segment", "-m", model, "--method", "forward", stdin="山" + "あ" * 256).split()
    assert list(map(len, words)) == [256, 1]


@pytest.mark.parametrize(
    "entries", [["山"], ["山", "山山"]], ids=["settled between words", "settled anywhere"]
)
def test_lattice_nodes(entries):
    model = lattice([(word, 1, 1, 10, "語") for word in entries])
    words = mm("segment", "-m", model, stdin="山" * 600_000).split()
    assert ("".join(words), set(words) <= set(entries)) == ("山" * 600_000, True)
    assert len(words) <= 600_000 // len(entries) + 2


def test_an_unknown_run():
    model = lattice([("山", 1, 1, 10, "語")], classes=["DEFAULT 0 1 0", "SPACE 0 1 0", "0x0020 SPACE"])
    assert mm("segment", "-m", model, stdin=["ア" * 25, "ア" * 26]).split() == ["ア" * 25, "ア", "ア" * 25]


@pytest.mark.parametrize(("cheapest", "is_tried"), [(4, True), (3, False)])
def test_entries_with_one_spelling(cheapest, is_tried):
    folder = write_dictionary([("山", n // 65, n % 65, 0 if n == cheapest else 99, n) for n in range(4100)])
    write(f"{folder}/matrix.def", ["65 65"])
    rows = mm("segment", "-m", build(folder, "--method", "lattice"), "-O", "mecab", stdin="山")
    assert (rows == f"山\t{cheapest}\nEOS\n") == is_tried


def test_an_entry():
    assert mm("build-dict", "--dump", stdin="山" * 255) == "山" * 255 + "\n"
    assert "255 is the most" in refusal("build-dict", "--dump", stdin="山" * 256)
    folder = write_dictionary([(word, 1, 1, 10, "語") for word in ("川", "山" * 256)])
    assert run("build-dict", "--dump", folder)[1] == "川\n"
    assert "山" * 256 not in mm("learn-rules", stdin=["山" * 256 + " 川"] * 3)


@pytest.mark.parametrize("row", ["猫\t{}", "猫 {} n", "猫 n {}", "猫,{}", '{{"猫": {}}}'])
def test_a_count(row):
    assert mm("build-dict", "--dump", stdin=row.format("9" * 18)) == f"猫\t{'9' * 18}\n"
    assert "18 digits" in refusal("build-dict", "--dump", stdin=row.format("1" * 19))


def test_a_stems_count():
    table = write("table.tsv", ["# mmtools inflections 1", "s\t-\t."])
    most, more = (write(f"{n}.tsv", ["# mmtools stems 1", f"山\ts\t山\t{'9' * n}"]) for n in (15, 16))
    build(table, most)
    assert "16.tsv:2: " in refusal("build-dict", table, more, "-o", "out.mm")


@large
def test_a_trie():
    words = "".join(f"{number}\n" for number in range(2_100_000))
    assert "too many different characters and runs" in refusal(
        "segment", "-u", write("words.txt", words), stdin="a"
    )
    # So many nodes would take 10 GB to build.
    assert f"{MOST_NODES // 10**6} million nodes" in (ROOT / "docs/limits.md").read_text("utf-8")


def test_context_ids():
    folder = write_dictionary([("山", 1, 1, 10, "語")])
    write(f"{folder}/matrix.def", ["32767 2"])
    build(folder, "--method", "lattice")
    write(f"{folder}/matrix.def", ["32768 2"])
    assert "at most 32,767" in refusal("build-dict", folder, "--method", "lattice", "-o", "out.mm")


def test_costs():
    folder = write_dictionary([("山", 1, 1, 10, "安"), ("山", 2, 2, 65_536, "高")])
    assert "loses its higher bits" in run("build-dict", folder, "--method", "lattice", "-o", "out.mm")[2]
    assert mm("segment", "-m", "out.mm", "-O", "mecab", stdin="山") == "山\t高\nEOS\n"


def test_character_categories():
    classes = ["DEFAULT 0 0 1", "SPACE 0 1 0", *(f"C{n} 0 0 1" for n in range(17))]
    lattice([("山", 1, 1, 10, "語")], classes=classes[:18])
    folder = write_dictionary([("山", 1, 1, 10, "語")], classes=classes)
    assert "at most 18 categories" in refusal("build-dict", folder, "--method", "lattice", "-o", "out.mm")


def test_states_of_the_automaton():
    table = write(
        "table.tsv",
        ["# mmtools inflections 1", *(f"s{n}\tあ\ts{n + 1}" for n in range(65_535)), "s65535\t-\t."],
    )
    stems = write("stems.tsv", ["# mmtools stems 1", "山\ts0\t山"])
    assert "over 65,535 states" in refusal("build-dict", table, stems, "-o", "out.mm")


@pytest.mark.parametrize(
    ("kind", "row", "most"), [("gap", "C0\t山\t{}\t0\t0\t0", 20), ("ngram", "ngram\t山川\t{}", 127)]
)
def test_a_weight(kind, row, most):
    def compiled(weight):
        with open(
            build(write("weights.tsv", [f"# mmtools {kind} weights 1", row.format(weight)])), "rb"
        ) as file:
            return file.read()

    assert compiled(most - 1) != compiled(most) == compiled(most + 1)


def test_sets_of_ngram_weights():
    weights = write("weights.tsv", ["# mmtools ngram weights 1", "ngram\t山川\t1"])
    assert "32 sets of weights" in refusal("build-dict", build(*[weights] * 32), weights, "-o", "out.mm")


def test_features_of_gaps():
    rows = np.array([*range(400_000), 7], np.uint64).reshape(-1, 1)
    assert len(_index(rows)[0]) == 400_000
    assert list(_index(np.vstack([rows, np.array([[400_000]], np.uint64)]))[0]) == [7]


@pytest.mark.parametrize(("size", "is_learned"), [(32, True), (33, False)])
def test_a_learned_rule(size, is_learned):
    word = "".join(map(chr, range(0x4E00, 0x4E00 + size - 1)))
    rules = mm("learn-rules", "-m", write("long.txt", [word + "川"]), stdin=[f"{word} 川"] * 3)
    assert (f"{word}川\t" in rules) == is_learned


@large
def test_latin_words_in_a_corpus():
    corpus = [f"{number} 山" for number in range(655_400)]
    assert "too many different Latin words" in refusal("learn-rules", write("corpus", corpus))
