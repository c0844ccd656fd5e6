"""A tokenizer for datatrove, whose filters and statistics take it as their `language`."""

from typing import Any

from datatrove.utils.word_tokenizers import WordTokenizer

from mmtools.segmenter import Segmenter
from mmtools.segmenter.arguments import StrPath
from mmtools.segmenter.sentences import sentence_spans, sentences


class Tokenizer(WordTokenizer):  # type: ignore[misc]
    """Takes the arguments of `Segmenter`. Its pickle carries the user's entries to the workers."""

    def __init__(self, model: StrPath = "ja", **options: Any) -> None:
        super().__init__()
        self.segmenter = Segmenter(model, **options)

    def word_tokenize(self, text: str) -> list[str]:
        """The words, without white space."""
        return self.segmenter(text)

    def sent_tokenize(self, text: str) -> list[str]:
        """The sentences, without the white space between them."""
        return sentences(text)

    def span_tokenize(self, text: str) -> list[tuple[int, int]]:
        """The start and the end of each sentence."""
        return sentence_spans(text)

    def __repr__(self) -> str:
        """datatrove writes this in its logs."""
        return f"mmtools.datatrove.Tokenizer{repr(self.segmenter).removeprefix('Segmenter')}"
