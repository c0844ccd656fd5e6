"""Sentences of words, read from text, JSONL, MeCab output or CoNLL-U."""

import itertools
import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from mmtools.errors import Error
from mmtools.streams.encodings import InputOptions, to_bytes, to_text
from mmtools.streams.formats import format_by_name
from mmtools.streams.lines import Lines, read_blocks, split_lines

# Unicode's White_Space. Python's own idea of it takes in four control characters more.
WORD = re.compile(r"[\S\x1c-\x1f]+")
INVALID_BYTE = re.compile("[\ud800-\udfff]")
CONLLU_ID = re.compile(r"\d+([-.]\d+)?")
LINES_TO_DETECT = 10_000


class Sentence(NamedTuple):
    name: str
    number: int
    spaced: str  # as mm-segment writes it: one space between words, other white space a hard boundary
    tags: list[str] | None = None  # one for each word

    @property
    def words(self) -> list[str]:
        return WORD.findall(self.spaced)

    @property
    def where(self) -> str:
        return f"{self.name}:{self.number}"


class Line(NamedTuple):
    name: str
    number: int
    text: str

    def error(self, message: str) -> Error:
        return Error(f"{self.name}:{self.number}: {message}")


class Fields(NamedTuple):
    text: str | None = None
    prefix: str = ""


def _sentence(start: Line, words: list[str], tags: list[str] | None) -> Sentence:
    """A word that is or holds white space leaves a hard boundary."""
    spaced = " ".join([word.replace(" ", "  ") for word in words])
    if tags is not None and not (all(words) and WORD.fullmatch("".join(words))):
        tags = [tag for word, tag in zip(words, tags, strict=True) for _ in WORD.findall(word)]
    return Sentence(start.name, start.number, spaced.replace("\n", "  "), tags)


def _text_sentences(lines: Iterable[Line], fields: Fields) -> Iterator[Sentence]:
    column = int(fields.text) if fields.text and fields.text.isdecimal() else 0
    for line in lines:
        text = line.text
        if column and text:
            columns = text.split("\t")
            if len(columns) < column:
                raise line.error(f"no column {column}; check --field")
            text = columns[column - 1]
        yield Sentence(line.name, line.number, text)


def _strings(value: Any) -> list[str] | None:
    return value if isinstance(value, list) and all(isinstance(item, str) for item in value) else None


def _parse_record(text: str) -> dict[str, Any] | None:
    try:
        record = json.loads(text, parse_int=float)  # unlike orjson, it takes NaN and lone surrogates
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None


def has_tokens(line: bytes, prefix: str) -> bool:
    return isinstance((_parse_record(to_text(line)) or {}).get(prefix + "tokens"), list)


def _with_gaps(words: list[str], offsets: Any) -> list[str]:
    try:
        gaps = [after[0] > before[1] for before, after in itertools.pairwise(offsets)]
        return [word + " " * gap for word, gap in zip(words, [*gaps, False], strict=True)]
    except (TypeError, ValueError, LookupError):
        return words


def _jsonl_sentences(lines: Iterable[Line], fields: Fields) -> Iterator[Sentence]:
    for line in lines:
        record = _parse_record(line.text) if line.text.strip() else {fields.prefix + "tokens": []}
        if record is None:
            raise line.error("not a JSON object; mend the line")
        words = _strings(record.get(fields.prefix + "tokens"))
        if words is None:
            raise line.error(
                f'no array of strings "{fields.prefix}tokens"; run mm-segment, or check --prefix'
            )
        tags = _strings(record.get(fields.prefix + "features"))
        words = _with_gaps(words, record.get(fields.prefix + "offsets"))
        yield _sentence(line, words, tags if tags is not None and len(tags) == len(words) else None)


def _mecab_sentences(lines: Iterable[Line], _: Fields) -> Iterator[Sentence]:
    words: list[str] = []
    tags: list[str] = []
    start = None
    for line in lines:
        word, tab, features = line.text.partition("\t")
        if tab:
            start = start or line
            words.append(word)
            tags.append(features)
        elif word == "EOS":
            yield _sentence(start or line, words, tags)
            words, tags, start = [], [], None
        elif word:
            raise line.error("expected a word, a TAB and features, or EOS; check the file's format")
    if start:
        raise start.error("the last sentence has no EOS; check that the file is whole")


def _conllu_sentences(lines: Iterable[Line], _: Fields) -> Iterator[Sentence]:
    for is_blank, group in itertools.groupby(lines, lambda line: not line.text.strip()):
        rows = [] if is_blank else [line for line in group if not line.text.startswith("#")]
        words, tags, covered = [], [], 0
        for line in rows:
            columns = line.text.split("\t")
            if len(columns) != 10 or not CONLLU_ID.fullmatch(columns[0]) or len(columns[0]) > 20:
                raise line.error("expected CoNLL-U's ten columns; check the file's format")
            # The text is spelled by a multiword token (1-2), not by its words, and has no empty nodes (1.1).
            if "." not in columns[0] and (last := int(columns[0].rpartition("-")[2])) > covered:
                covered = last
                words.append(columns[1])
                tags.append(f"{columns[3]},{columns[4]}")
        if rows:
            yield _sentence(rows[0], words, tags)


PARSERS: dict[str, Callable[[Iterable[Line], Fields], Iterator[Sentence]]] = {
    "text": _text_sentences,
    "wakati": _text_sentences,
    "jsonl": _jsonl_sentences,
    "mecab": _mecab_sentences,
    "conllu": _conllu_sentences,
}


def _detect(head: list[Line], fields: Fields) -> str:
    """Only a record with tokens, or a whole sentence, is evidence against plain text."""
    first = next((line for line in head if line.text.strip()), None)
    if first is None:
        return "text"
    if first.text.lstrip().startswith("{") and has_tokens(to_bytes(first.text), fields.prefix):
        return "jsonl"
    for name in ("conllu", "mecab"):
        try:
            if any(sentence.spaced for sentence in PARSERS[name](head, fields)):
                return name
        except Error:
            pass
    return "text"


def _numbered(blocks: Iterable[Lines]) -> Iterator[Line]:
    for block in blocks:
        for number, text in enumerate(split_lines(block), block.first_number):
            yield Line(block.name, number, text)


def read_sentences(
    paths: Iterable[str], options: InputOptions, input_format: str | None, fields: Fields
) -> Iterator[Sentence]:
    for path in paths:
        lines = _numbered(read_blocks(path, options))
        head = list(itertools.islice(lines, LINES_TO_DETECT))
        yield from PARSERS[input_format or _detect(head, fields)](itertools.chain(head, lines), fields)


def _joined(sentence: Sentence) -> str:
    return re.sub(" +", lambda spaces: " " * (len(spaces[0]) > 1), sentence.spaced)


def _record_texts(lines: Iterable[Line], fields: Fields) -> Iterator[Sentence]:
    name = fields.text or "text"
    for line in lines:
        text = (_parse_record(line.text) or {}).get(name) if line.text.strip() else ""
        if not isinstance(text, str):
            raise line.error(f'not a JSON object with a string "{name}"; mend the line, or check --field')
        yield Sentence(line.name, line.number, text.replace("\n", " "))


def read_texts(
    paths: Iterable[str], options: InputOptions, input_format: str | None, fields: Fields
) -> Iterator[Sentence]:
    """Unsegmented text, read as mm-segment reads it."""
    for path in paths:
        lines = _numbered(read_blocks(path, options))
        source = input_format or format_by_name(path)
        if source in ("mecab", "conllu"):
            yield from (s._replace(spaced=_joined(s), tags=None) for s in PARSERS[source](lines, fields))
        else:
            yield from (_record_texts if source == "jsonl" else _text_sentences)(lines, fields)


def as_jsonl(blocks: Iterable[Lines], source: str, names: list[str], with_words: bool) -> Iterator[Lines]:
    """MeCab output or CoNLL-U as records that the kernel reads, a block of whole sentences at a time."""
    ends = ("EOS",) if source == "mecab" else ("",)
    pending: list[Line] = []
    for block in blocks:
        lines = list(_numbered([block]))
        whole = next((i + 1 for i in reversed(range(len(lines))) if lines[i].text in ends), 0)
        if whole:
            yield _records(pending + lines[:whole], source, names, with_words)
            pending = []
        pending += lines[whole:]
    if pending:
        yield _records(pending, source, names, with_words)


def _records(lines: list[Line], source: str, names: list[str], with_words: bool) -> Lines:
    text, tokens, _, features = names[:4]
    records = []
    for sentence in PARSERS[source](lines, Fields()):
        record: dict[str, Any] = {text: _joined(sentence)}
        if with_words:
            record |= {tokens: sentence.words, features: sentence.tags}
        records.append(json.dumps(record, ensure_ascii=False, separators=(",", ":")) + "\n")
    return Lines(lines[0].name, lines[0].number, to_bytes("".join(records)))
