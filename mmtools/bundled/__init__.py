"""The models that come with the package. Its build compiles them from the text sources here."""

import os

# For each, its sources in order, after the credits.txt in its folder.
MODELS = {
    "ja": ["words.txt.xz", "recent-words.txt.xz", "rules.tsv.xz", "ngram-weights.tsv.xz", "links.tsv"],
    "ja-ipadic": ["words.txt.xz", "recent-words.txt.xz", "rules.tsv.xz", "links.tsv"],
    "ja-unidic": [
        "words.txt.xz",
        "rules.tsv.xz",
        "ngram-weights.tsv.xz",
        "links.tsv",
        "../../japanese/counters.tsv",
    ],
    "ja-inflected": [
        "words.txt.xz",
        "../ja-ipadic/recent-words.txt.xz",
        "rules.tsv.xz",
        "../../japanese/inflections.tsv",
        "stems.tsv.xz",
        "classes.tsv.xz",
        "../../japanese/affixes.tsv",
        "links.tsv",
    ],
    "zh-general": ["../zh/variants.tsv.xz", "words.txt.xz", "ngram-weights.tsv.xz", "links.tsv"],
    "zh": ["variants.tsv.xz", "words.txt.xz", "gap-weights.tsv.xz", "links.tsv"],
}
# What the models' tags come from.
DICTIONARIES = {
    "jumandic": [
        "dictionary.tsv.xz",
        "tag-weights.tsv.xz",
        "compound-readings.tsv.xz",
        "../../japanese/counters.tsv",
    ],
    "ipadic": ["dictionary.tsv.xz", "../../japanese/counters.tsv"],
    "chinese": ["../zh/variants.tsv.xz", "dictionary.tsv.xz"],
}
UNIDIC = "unidic"  # too large to bundle, so the user's own is read
WITH_MARKED_PIECES = ("jumandic", "chinese")  # IPADIC keeps MeCab's readings
STOP_LISTS = ("ja", "zh")


def stop_words(name: str) -> list[str]:
    """The words of a bundled list."""
    with open(os.path.join(os.path.dirname(__file__), f"stop-words-{name}.tsv"), "rb") as file:
        return [line for line in file.read().decode().splitlines() if not line.startswith("#")]


def model_path(name: str) -> str:
    """Where the build puts a bundled model's file."""
    return os.path.join(os.path.dirname(__file__), f"{name}.mm")
