"""What a user's word list does to the words, and how long a long one takes to load."""

import importlib.util
import random
from pathlib import Path

from bench.cutting import as_released
from bench.running import race, read_lines, scores, shell, write_lines
from bench.tables import Results, Row, Table, at_least, at_most

COMMON_WORDS = 50_000
LOADS = {
    "`-u`": ("mm-segment -m zh-general -u {} one.zh", "python -m jieba -q -u {} -- one.zh"),
    "`load_userdict`": "python -W ignore loading.py %s load_userdict {}",
    "`set_dictionary`": "python -W ignore loading.py %s set_dictionary {}",
}
# jieba would read a dictionary that it has seen before from its cache, so each run has a new folder for that.
LOADING = """import importlib, sys, tempfile
jieba = importlib.import_module(sys.argv[1])
jieba.setLogLevel("ERROR")
with tempfile.TemporaryDirectory() as folder:
    if sys.argv[2] == "set_dictionary":
        jieba.dt.tmp_dir = folder
    getattr(jieba, sys.argv[2])(sys.argv[3])
    jieba.lcut("我们去博物馆")"""


def _make_lists() -> None:
    spec = importlib.util.find_spec("jieba")
    assert spec and spec.origin, "make installs jieba"
    lines = (Path(spec.origin).parent / "dict.txt").read_text("utf-8").splitlines()
    rows = [line.split() for line in lines]
    write_lines("jieba.txt", lines)
    write_lines("common.zh", (row[0] for row in sorted(rows, key=lambda row: -int(row[1]))[:COMMON_WORDS]))
    pairs = zip(*(random.Random(seed).choices(rows, k=1_000_000) for seed in (0, 1)), strict=True)
    write_lines("million.txt", (f"{first[0]}{last[0][-1]} {first[1]} {first[2]}" for first, last in pairs))
    shell(f"mm-segment -m ja-ipadic ja.jaquad.txt ja.tatoeba.txt | mm-count --top {COMMON_WORDS} > common.ja")
    write_lines("loading.py", [LOADING])
    write_lines("one.zh", ["我们去博物馆"])
    # The long words of a corpus stand for the terms of its field.
    for gold in ("zh.pku.dev", "ja.kwdlc.dev"):
        words = {word for line in read_lines(f"{gold}.txt") for word in line.split()}
        write_lines(f"terms.{gold[:2]}", sorted(word for word in words if len(word) > 2 and word.isalpha()))


def _words() -> Results:
    rows: list[Row] = []
    for model, language, gold in (("zh-general", "zh", "zh.pku.dev.txt"), ("ja", "ja", "ja.kwdlc.dev.txt")):
        plain = f"mm-segment -q -m {model} --merge"
        calls = {
            "None": plain,
            "Common words": f"{plain} -u common.{language}",
            "Terms": f"{plain} -u terms.{language}",
        }
        found = {name: scores(call, gold, "--crossings") for name, call in calls.items()}
        rows += [(f"`{model}`", name, row["f1"], row["crossings_per_1000"]) for name, row in found.items()]
        yield at_most(
            f"{model}, crossings with common words", found["Common words"]["crossings_per_1000"], 3.5
        )
        gain = found["Terms"]["f1"] - scores(as_released(calls["Terms"]), gold)["f1"]
        yield at_least(f"{model}, F with terms, less the last release's", gain, 0)
    yield Table("user lists", ("Model", "List", "F", "Crossings in 1,000"), rows)


def _loading() -> Results:
    rows: list[Row] = []
    for name, call in LOADS.items():
        ours, theirs = (call % "mmtools.jieba", call % "jieba") if isinstance(call, str) else call
        calls = {
            "ours": ours.format("jieba.txt"),
            "jieba": theirs.format("jieba.txt"),
            "million": ours.format("million.txt"),
        }
        seconds = race(calls, 3)
        rows.append((name, seconds["ours"], seconds["jieba"], seconds["million"]))
        yield at_most(f"Loading by {name}, over jieba", seconds["ours"] / seconds["jieba"], 1)
        yield at_most(
            f"A million rows by {name}, over jieba's 349,000", seconds["million"] / seconds["ours"], 3.5
        )
    yield Table("loading", ("By", "Our seconds", "jieba's seconds", "Our seconds for a million rows"), rows)


def results() -> Results:
    _make_lists()
    yield from _words()
    yield from _loading()
