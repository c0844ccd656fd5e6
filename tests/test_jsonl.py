import json
import os
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import mm, records, refusal, run, write

JSONL = ["-I", "jsonl"]
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=6,
)


def test_other_fields_come_out_as_they_went_in():
    head = '{"id": 123456789012345678901234567890, "x": NaN, "y": 1.10, "z": "\\ud83d", "text": "山\\nと川"'
    output = mm("postproc", stdin=mm("segment", *JSONL, stdin=[head + "}"]))
    assert output == head + ',"tokens":["山","と","川"],"offsets":[[0,1],[2,3],[3,4]]}\n'


@given(st.text(st.characters() | st.sampled_from('山"\\\n\ud83d')), VALUES, st.booleans())
def test_any_record_keeps_its_values(text, value, escaped):
    line = json.dumps({"before": value, "text": text, "after": value}, ensure_ascii=escaped)
    line = line.encode("utf-8", "backslashreplace")
    output = mm("segment", "-q", *JSONL, stdin=line)
    assert output.encode().startswith(line[:-1])
    [record] = records(output)
    assert record["tokens"] == [record["text"][start:end] for start, end in record["offsets"]]


def test_a_second_run_replaces_our_fields():
    first = mm("segment", *JSONL, "-m", "ja-inflected", stdin=['{"text":"行きました"}'])
    assert "lemmas" in first
    assert mm("segment", *JSONL, stdin=first) == mm("segment", *JSONL, stdin=['{"text":"行きました"}'])


def test_a_field_of_the_user_is_never_overwritten():
    line = '{"body":"山と川","tokens":512}\n'
    assert "--prefix" in refusal("segment", *JSONL, "--field", "body", stdin=line)
    options = ["--field", "body", "--prefix", "mm_"]
    [record] = records(mm("postproc", *options, stdin=mm("segment", *JSONL, *options, stdin=line)))
    assert (record["tokens"], record["mm_tokens"]) == (512, ["山", "と", "川"])


def test_the_format_is_known_by_the_name():
    assert mm("segment", "-O", "text", write("dump.ndjson", ['{"text":"山と\\n川"}', ""])) == "山 と  川\n\n"
    assert mm("segment", stdin=['{"a":1}']) == '{ " a " : 1 }\n'


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("山", "not valid JSON"),
        ('{"text":"山",}', "not valid JSON"),
        ('{"text":"山"} x', "not valid JSON"),
        ("[1]", "not a JSON object"),
        ('{"body":"山"}', 'no field "text"'),
        ('{"text":null}', "is no string"),
        ('{"a":' + "[" * 100_000, "nested"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_lines(line, cause):
    good = '{"text":"山"}'
    data = f"{good}\n{line}\n{good}\n"
    status, output, message = run("segment", *JSONL, stdin=data)
    assert (status, len(records(output))) == (1, 1)
    assert message.startswith("mm-segment: <stdin>:2: ")
    assert cause in message
    status, output, message = run("segment", *JSONL, "--rejects", "bad", stdin=data)
    assert (status, len(records(output)), Path("bad").read_text()) == (0, 2, f"{line}\n")
    assert "1 bad line" in message


LABELLED = st.fixed_dictionaries(
    {"tokens": st.just(["1", ".", "5", "山"])},
    optional={name: st.sampled_from([list("abcd"), ["x"], {"mine": 1}]) for name in ("features", "lemmas")},
)


@given(st.lists(LABELLED.map(json.dumps) | st.just(""), min_size=1, max_size=6), st.sampled_from([1, 3]))
@settings(max_examples=40)
def test_a_record_is_written_alike_among_any_neighbours(lines, jobs):
    alone = "".join(mm("postproc", *JSONL, stdin=[line]) for line in lines)
    assert mm("postproc", *JSONL, "-j", jobs, stdin=lines) == alone
    for line, written in zip(lines, alone.split("\n"), strict=False):
        assert written.count('"features"') == line.count('"features"')


@pytest.mark.parametrize("codec", ["cp932", "utf-16-le"])
def test_rejects_keep_the_encoding_of_their_file(codec):
    bad = "壊れた行です\r\n"
    run("segment", *JSONL, "-e", codec, "--rejects", "bad", stdin=('{"text":"山"}\r\n' + bad).encode(codec))
    assert Path("bad").read_bytes() == bad.encode(codec)


def test_rejects_may_not_be_an_input_by_any_path():
    os.link(write("in.jsonl", ['{"text":"山"}', "bad"]), "hard")
    os.symlink("out", "soft")
    assert "an input" in refusal("segment", "in.jsonl", "--rejects", "hard", status=2)
    assert "the output" in refusal("segment", "in.jsonl", "--rejects", "soft", "-o", "out", status=2)
    assert "the output" in refusal("segment", "in.jsonl", "--rejects", "/dev/stdout", status=2)
