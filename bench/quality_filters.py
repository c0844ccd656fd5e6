"""Runs datatrove's filters on 200 documents: python quality_filters.py own|ours LANGUAGE FILE

It prints the seconds for the words alone and for the filters, and each document's verdict.
"""

import json
import random
import sys
import time
from pathlib import Path

from datatrove.data import Document
from datatrove.pipeline.filters import FineWebQualityFilter, GopherQualityFilter, GopherRepetitionFilter
from datatrove.utils.word_tokenizers import load_word_tokenizer

from mmtools.datatrove import Tokenizer

# Our model, datatrove's name for the language, and the stop words of which a document must have two.
LANGUAGES = {
    "ja": ("ja-unidic", "jpn", "の に は を が と で"),
    "zh": ("zh-general", "cmn", "的 是 在 了 和 有 为"),
}


def documents(path: str) -> list[str]:
    """Of 2 to 40 lines, some with repeats, so that there is something to refuse."""
    lines, generator = Path(path).read_text("utf-8").split("\n"), random.Random(0)
    groups = [lines[80 * number :][: generator.randint(2, 40)] for number in range(200)]
    return ["\n".join(group + group[: generator.choice([0, 0, 0, 1, 3])]) for group in groups]


def main(way: str, language: str, path: str) -> dict[str, object]:
    (model, name, stop_words), texts = LANGUAGES[language], documents(path)
    tokenizer = Tokenizer(model) if way == "ours" else load_word_tokenizer(name)
    filters = [
        GopherRepetitionFilter(language=tokenizer),
        GopherQualityFilter(
            language=tokenizer,
            min_avg_word_length=1,
            max_non_alpha_words_ratio=0.7,
            stop_words=stop_words.split(),
        ),
        FineWebQualityFilter(language=tokenizer),
    ]
    tokenizer.word_tokenize("始")
    start = time.perf_counter()
    for text in texts:
        tokenizer.word_tokenize(text)
    middle = time.perf_counter()
    kept = [all(judge.filter(Document(text, "")) is True for judge in filters) for text in texts]
    return {"words": middle - start, "filters": time.perf_counter() - middle, "kept": kept}


if __name__ == "__main__":
    print(json.dumps(main(*sys.argv[1:])))
