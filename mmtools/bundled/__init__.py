"""The models that come with the package. Its build compiles them from the text sources here."""

import os

# For each, its sources in order.
MODELS = {
    "ja": ["ja/words.txt.xz"],
}


def model_path(name: str) -> str:
    return os.path.join(os.path.dirname(__file__), f"{name}.mm")
