"""Turns a format that Python parses into JSON records, which the kernel reads."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from mmtools.formats.fields import field_names
from mmtools.formats.layout import Layout
from mmtools.formats.registry import Format
from mmtools.formats.sentence import Line, Sentence, numbered
from mmtools.streams.encodings import to_bytes
from mmtools.streams.lines import Lines


def as_jsonl(blocks: Iterable[Lines], source: Format, layout: Layout) -> Iterator[Lines]:
    """A block of whole sentences at a time."""
    pending: list[Line] = []
    end = source.module.SENTENCE_END
    for block in blocks:
        lines = list(numbered([block]))
        whole = next((i + 1 for i in reversed(range(len(lines))) if end in (None, lines[i].text)), 0)
        if whole:
            yield _records(pending + lines[:whole], source, layout)
            pending = []
        pending += lines[whole:]
    if pending:
        yield _records(pending, source, layout)


def _offsets(sentence: Sentence) -> list[tuple[int, int]]:
    text, pairs, end = sentence.text, [], 0
    for word in sentence.words:
        start = text.index(word, end)
        end = start + len(word)
        pairs.append((start, end))
    return pairs


def _records(lines: list[Line], source: Format, layout: Layout) -> Lines:
    text, tokens, offsets, features = field_names(layout)[:4]
    records = []
    for sentence in source.module.sentences(lines):
        record: dict[str, Any] = {text: sentence.text}
        if layout.has_words:
            record |= {tokens: sentence.words, features: sentence.tags}
            if sentence.labels and layout.output_format == "conllu":
                record = {text: sentence.text, tokens: sentence.words, offsets: _offsets(sentence)}
                record |= {layout.prefix + name: labels for name, labels in sentence.labels.items()}
        records.append(json.dumps(record, ensure_ascii=False, separators=(",", ":")) + "\n")
    return Lines(lines[0].name, lines[0].number, to_bytes("".join(records)))
