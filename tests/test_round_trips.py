"""What one command writes, the next reads: every writer against every reader."""

from collections import Counter

import pytest
from support import mm, records, refusal, run, write

TEXTS = ["@猫が庭を走った", '="犬",と猫', "#猫 と EOS"]
# What each writer is given, and what a reader needs to be told.
WRITERS = {
    "text": (["-O", "text"], []),
    "jsonl": (["-O", "jsonl"], []),
    "tagged jsonl": (["-O", "jsonl", "--tags"], []),
    "csv": ([], ["--field", "body"]),
    "mecab": (["-O", "mecab"], ["-I", "mecab"]),
    "conllu": (["-O", "conllu"], ["-I", "conllu"]),
    "tagged": (["-O", "text", "--tags"], ["-I", "tagged"]),
}


@pytest.fixture
def table():
    return write("a.csv", ["id,body", *('1,"{}"'.format(text.replace('"', '""')) for text in TEXTS)])


def segmented(table, *options):
    return mm("segment", "--field", "body", *options, table)


@pytest.mark.parametrize("writer", WRITERS)
def test_each_reader_finds_the_same_words(writer, table):
    writing, reading = WRITERS[writer]
    plain, written = (
        write("plain", segmented(table, "-O", "text")),
        write("written", segmented(table, *writing)),
    )
    words = segmented(table, "-O", "text").split()
    assert mm("postproc", *reading, "-O", "text", written).split() == words
    assert mm("tag", *reading, "-O", "mecab", written) == mm("tag", "-O", "mecab", plain)
    counts = [line.split("\t") for line in mm("count", *reading, written).splitlines()]
    assert {word: int(count) for word, count in counts} == Counter(words)
    assert "1.0000" in mm("score", *reading, written, written)


@pytest.mark.parametrize("writer", ["csv", "mecab", "conllu", "tagged"])
@pytest.mark.parametrize("command", ["postproc", "tag"])
def test_a_reader_that_is_not_told_names_the_option(command, writer, table):
    assert f"add -I {writer}" in run(command, stdin=segmented(table, *WRITERS[writer][0]))[2]


@pytest.mark.parametrize("writer", ["jsonl", "tagged jsonl", "csv", "mecab", "conllu"])
def test_a_filter_with_nothing_to_do_changes_nothing(writer, table):
    writing, reading = WRITERS[writer]
    written = segmented(table, "--merge", *writing)
    assert mm("postproc", *reading, *writing[:2], stdin=written) == written


def test_overlapping_tokens_are_read_as_text_and_refused_as_records():
    found = mm("segment", "-m", "zh-general", "--search", "-O", "jsonl", stdin="参观博物馆。")
    assert (
        mm("postproc", "-O", "text", "--drop-punctuation", stdin=found).split()
        == records(found)[0]["tokens"][:-1]
    )
    assert "--search" in refusal("postproc", stdin=found)


@pytest.mark.parametrize("bad", ['{"text":null}', '{"text":"cut sh', "[]"])
def test_kept_bad_lines_do_not_hide_the_format(bad):
    kept = mm("segment", "-q", "--keep-bad", write("a.jsonl", [bad, '{"text":"猫と猫"}']))
    assert mm("count", "-q", "--skip-bad", "--top", 1, stdin=kept) == "猫\t2\n"
    assert mm("postproc", "-q", "--keep-bad", stdin=kept) == kept


@pytest.mark.parametrize(
    ("record", "counted"),
    [
        ('{"terms":["x"],"tokens":["A"]}', "A"),
        ('{"tokens":["A"],"offsets":[[0,1]],"terms":["x"]}', "A"),
        ('{"tokens":["A"],"offsets":[[0,1]],"terms":["a"]}', "a"),
        ('{"terms":["a"],"tokens":["Ａ"]}', "a"),
    ],
)
def test_only_our_own_terms_are_counted(record, counted):
    assert mm("count", stdin=[record]) == f"{counted}\t1\n"


def test_counts_are_a_lexicon_and_a_stop_list():
    words = '# " "a" , --- ... 猫 12 ```'
    counts = write("counts", mm("count", stdin=words))
    assert sorted(mm("build-dict", "--dump", counts).splitlines()) == sorted(
        mm("count", stdin=words).splitlines()
    )
    assert mm("postproc", "--join", "none", "--stop-words", counts, stdin=words + " 犬") == "犬\n"


@pytest.mark.parametrize(
    "stop_list",
    [
        "の\tは\nを\tで\n",
        "の は\nを\nで\n",
        "の, は,\nを, で\n",
        "の、は、を、で",
        "の\u3000は\u3000を\u3000で",
        '"の","は"\r\n"を","で"\r\n',
        "の;は|を\nで\t12\n",
    ],
)
def test_stop_words_side_by_side(stop_list):
    assert run("segment", "--stop-words", write("s.txt", stop_list), stdin="猫の手は庭で魚を") == (
        0,
        "猫 手 庭 魚\n",
        "",
    )


@pytest.mark.parametrize("row", ["of course", "私\tわたし"])
def test_a_doubtful_row_of_stop_words_is_named(row):
    assert "s.txt:2: read as" in run("segment", "--stop-words", write("s.txt", ["の", row]), stdin="猫")[2]


@pytest.mark.parametrize(
    ("head", "kind"), [(b"PK\3\4", "zip"), (b"\xd0\xcf\x11\xe0\xa1\xb1", "Excel"), (b"%PDF-1.7", "PDF")]
)
@pytest.mark.parametrize("flag", [[], ["-u"], ["--stop-words"]])
def test_a_file_that_is_no_text_is_named(head, kind, flag):
    assert kind in refusal("segment", *flag, write("file", head + bytes(range(200))))
