"""What users stored with a release must open in every later one. Never make these files again."""

import base64
import json
import lzma
import pickle
import re
import zlib

import pytest
from support import RELEASED, build, mm, records, shell, write

SECOND = RELEASED.with_name("format-2")
FOURTH = RELEASED.with_name("format-4")
LATTICE = [RELEASED / name for name in ("dictionary", "variants.tsv", "words.txt")]
AS_LATTICE = ["--method", "lattice", "-q"]
SOURCES = {
    "all.mm": [
        *LATTICE,
        *(RELEASED / n for n in ("rules.tsv", "gap-weights.tsv", "strings.txt")),
        *AS_LATTICE,
    ],
    "inflected.mm": [RELEASED / n for n in ("words.txt", "inflections.tsv", "stems.tsv", "affixes.tsv")],
    "tagged.mm": [*LATTICE, SECOND / "ngram-weights.tsv", SECOND / "added.tsv", *AS_LATTICE],
    "coded.mm": [RELEASED / "words.txt", RELEASED / "rules.tsv"],
    "weighed.mm": [FOURTH / f"{name}.tsv" for name in ("dictionary", "tag-weights", "compound-readings")],
    "bucketed.mm": [FOURTH / "ngram-weights.tsv"],
    "linked.mm": [RELEASED / "words.txt", SECOND / "links.tsv"],
}


def cases(listing):
    """Each stored file of each format version, with what it must give."""
    return [
        pytest.param(path.parent / name, expected, id=name)
        for path in sorted(RELEASED.parent.glob(f"format-*/{listing}"))
        for name, expected in json.loads(path.read_text("utf-8")).items()
    ]


def stored(path):
    return write(path.name, lzma.decompress(path.with_suffix(".mm.xz").read_bytes()))


def from_sources(path):
    return build(*SOURCES[path.name])


@pytest.mark.parametrize("obtain", [stored, from_sources])
@pytest.mark.parametrize(("path", "expected"), cases("expected.json"))
def test_each_method_answers_as_it_did(path, expected, obtain):
    model = obtain(path)
    for options, output in expected["segment"].items():
        found = mm("segment", "-m", model, *options.split(), RELEASED / "text.txt")
        if path.name == "tagged.mm" and options != "--method ngram":
            # Its release called each entry without a tag a noun, though the dictionary knew better.
            assert re.search("と.助詞", found)
            found, output = (re.sub(r"[/\t]\S+", "", text) for text in (found, output))
        assert found == output
    assert mm("build-dict", "--dump", model) == expected["dump"]


@pytest.mark.parametrize(("path", "expected"), cases("pickles/expected.json"))
def test_a_pickled_segmenter_gives_its_words(path, expected):
    segmenter = pickle.loads(path.with_suffix(".pickle").read_bytes())
    again = pickle.loads(pickle.dumps(segmenter))
    assert segmenter(expected["text"]) == again(expected["text"]) == expected["words"]


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(row, id=f"{path.parents[1].name} {row['class']}")
        for path in sorted(RELEASED.parent.glob("format-*/pickles/objects.jsonl"))
        for row in records(path.read_text("utf-8"))
    ],
)
def test_a_pickle_of_each_public_class_works_and_can_be_pickled_again(row):
    stored = pickle.loads(zlib.decompress(base64.b64decode(row["pickle"])))
    assert eval(row["use"], {"it": stored}) == row["gives"]
    assert eval(row["use"], {"it": pickle.loads(pickle.dumps(stored))}) == row["gives"]


@pytest.mark.installed
@pytest.mark.parametrize(
    "call",
    [
        call
        for path in sorted(RELEASED.parent.glob("format-*/calls.jsonl"))
        for call in records(path.read_text("utf-8"))
    ],
    ids=lambda call: call["run"],
)
def test_a_call_gives_what_its_release_gave(call):
    """$R is the folder of the first release's files."""
    assert shell(f"R='{RELEASED}'; {call['run']}") == call["out"]
