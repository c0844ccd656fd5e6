"""A format that a command detects on a pipe gives the same bytes as when -I names it."""

import pytest
from support import mm

TEXT = "猫が走った。\n東京で3冊の本を読む\n"
CALLS = [
    "postproc",
    "postproc --lower --stop-words ja",
    "tag",
    "tag --lemmas",
    "tag --pos NOUN --readings",
    "tag -O mecab",
    "count",
]


def words_as(form):
    if form == "csv":
        return "id,body\n" + "".join(f"7,{line}\n" for line in mm("segment", stdin=TEXT).splitlines())
    return mm("segment", "-O", form, stdin=TEXT)


@pytest.mark.parametrize(
    ("call", "form"),
    [
        *((call, form) for call in CALLS for form in ("text", "jsonl", "csv")),
        ("tag --lemmas --readings", "jsonl"),
        ("count", "mecab"),
        ("count", "conllu"),
    ],
)
def test_detected_as_named(call, form):
    arguments, words = [*call.split(), *["--field", "body"] * (form == "csv")], words_as(form)
    detected = mm(*arguments, stdin=words)
    assert detected == mm(*arguments, "-I", form, stdin=words)
    assert "猫" in detected or "ネコ" in detected
