"""Hard inputs with their right answers."""

import pytest
from support import ROOT, mm, records, write

from mmtools import Segmenter

CASES = records((ROOT / "tests/cases.jsonl").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["about"])
def test_case(case):
    model, user = write("lexicon.txt", case["lexicon"]), write("user.txt", case.get("user", []))
    options, text, tokens = ["-m", model, "-u", user], case["text"], case["tokens"]
    [record] = records(mm("segment", *options, "--merge", "-O", "jsonl", stdin=[text]))
    assert record["tokens"] == tokens == [text[start:end] for start, end in record["offsets"]]
    assert Segmenter(model, [user])(text) == tokens
    assert records(
        mm("postproc", "-u", user, stdin=mm("segment", *options, "-O", "jsonl", stdin=[text]))
    ) == [record]
    assert (
        mm("postproc", "-u", user, stdin=mm("segment", *options, stdin=[text])).split()
        == " ".join(tokens).split()
    )


@pytest.mark.parametrize("model", ["ja", "ja-ipadic", "ja-inflected"])
@pytest.mark.parametrize(
    ("entry", "words"),
    [("京都", "東京 都 に 住む"), ("東京都", "東京都 に 住む"), ("なろう系", "それ は なろう系 だ")],
)
def test_user_entries_on_bundled_models(model, entry, words):
    assert Segmenter(model, [write("user.txt", [entry])])(words.replace(" ", "")) == words.split()
