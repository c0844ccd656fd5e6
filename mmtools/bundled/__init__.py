"""The models that come with the package. Its build compiles them from the text sources here."""

import os

# For each, its sources in order, after the credits.txt in its folder.
MODELS = {
    "ja": ["words.txt.xz", "teacher-rules.tsv.xz", "wac-rules.tsv.xz"],
    "ja-ipadic": ["words.txt.xz", "teacher-rules.tsv.xz"],
    "ja-inflected": [
        "words.txt.xz",
        "../../japanese/overrides.tsv",
        "../../japanese/inflections.tsv",
        "stems.tsv.xz",
        "classes.tsv.xz",
        "../../japanese/affixes.tsv",
    ],
    "zh": ["variants.tsv.xz", "words.txt.xz", "gap-weights.tsv.xz"],
}


def model_path(name: str) -> str:
    """Where the build puts a bundled model's file."""
    return os.path.join(os.path.dirname(__file__), f"{name}.mm")
