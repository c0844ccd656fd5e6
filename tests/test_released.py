"""What users stored with a release must open in every later one. Never make these files again."""

import json
import lzma
import pickle

import pytest
from support import RELEASED, build, mm, write

SOURCES = ["dictionary", "variants.tsv", "words.txt", "rules.tsv", "gap-weights.tsv", "strings.txt"]
INFLECTED_SOURCES = ["words.txt", "inflections.tsv", "stems.tsv", "affixes.tsv"]
EXPECTED = json.loads((RELEASED / "expected.json").read_text("utf-8"))
PICKLES = json.loads((RELEASED / "pickles/expected.json").read_text("utf-8"))


def stored(name):
    return write(name, lzma.decompress((RELEASED / f"{name}.xz").read_bytes()))


def from_sources(name):
    if name == "inflected.mm":
        return build(*(RELEASED / source for source in INFLECTED_SOURCES))
    return build(*(RELEASED / source for source in SOURCES), "--method", "lattice", "-q")


@pytest.mark.parametrize("obtain", [stored, from_sources])
@pytest.mark.parametrize("name", EXPECTED)
def test_each_method_answers_as_it_did(name, obtain):
    model = obtain(name)
    for options, output in EXPECTED[name]["segment"].items():
        assert mm("segment", "-m", model, *options.split(), RELEASED / "text.txt") == output
    assert mm("build-dict", "--dump", model) == EXPECTED[name]["dump"]


@pytest.mark.parametrize("name", PICKLES)
def test_a_pickled_segmenter_gives_its_words(name):
    segmenter = pickle.loads((RELEASED / f"pickles/{name}.pickle").read_bytes())
    again = pickle.loads(pickle.dumps(segmenter))
    assert segmenter(PICKLES[name]["text"]) == again(PICKLES[name]["text"]) == PICKLES[name]["words"]
