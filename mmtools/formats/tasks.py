"""Files as tasks for the kernel, each with the reader and writer that its file needs."""

import itertools

from mmtools.errors import Error, UsageError
from mmtools.formats.doubts import hint_at_format, warning_of_surrogates
from mmtools.formats.layout import OWN_TERMS, CsvShape, Layout
from mmtools.formats.registry import FORMATS, detect_format
from mmtools.kernel.core.scan import is_utf8
from mmtools.kernel.formats.base import Writer
from mmtools.kernel.formats.read_text import TextReader
from mmtools.lean import Callable, Iterator, Sequence, import_module
from mmtools.model.lexicon import folded
from mmtools.streams.binary import is_parquet
from mmtools.streams.descriptors import display_name
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import Lines, read_blocks
from mmtools.streams.pump import Task
from mmtools.streams.shards import shards_of

WRITTEN_AS_TEXT = ("conllu", "tagged")  # unless -O says otherwise


def _as_valid_utf8(lines: Lines) -> Lines:
    if is_utf8(lines.data):
        return lines
    return lines._replace(data=lines.data.decode("utf-8", "replace").encode())


def _headings(shape: CsvShape) -> str:
    return folded("\n".join(shape.names).rstrip("\n"))


def _is_alike_in_any_format(lines: Lines, layout: Layout) -> bool:
    return (
        layout.output_format not in ("jsonl", "csv") and not layout.field and not lines.data.strip(b" \r\n")
    )


def _may_yet_be_jsonl(head: Lines, layout: Layout) -> bool:
    return head.data.lstrip().startswith(b"{") and FORMATS["jsonl"].module.may_yet_have_words(head, layout)


def _describer(layout: Layout) -> Callable[[str], str]:
    return lambda fault: import_module("mmtools.formats.faults").describe_fault(layout, fault)


class FileTasks:
    """The tasks of some files, in order. A `counter` takes the words in place of the format's writer.

    `on_formats` is told of each pair of an input and an output format, when a file first has it.
    """

    def __init__(
        self,
        options: InputOptions,
        layout: Layout,
        on_formats: Callable[[str, str], None],
        counter: Writer | None = None,
    ) -> None:
        self._options, self._layout, self._on_formats, self._counter = options, layout, on_formats, counter
        self._formats: set[tuple[str, str]] = set()
        self._first_csv: CsvShape | None = None
        self._has_spared_terms = False

    def of(self, paths: Sequence[str]) -> Iterator[Task]:
        """None is standard input."""
        for path in paths or ["-"]:
            name = None if self._layout.file_name is None else display_name(path)
            layout = self._layout._replace(file_name=name)
            is_table = layout.input_format == "parquet" or (not layout.input_format and is_parquet(path))
            takes_tables = self._counter or not layout.has_words
            yield from (self._of_table if is_table and takes_tables else self._of_file)(path, layout)

    def _note_formats(self, source: str, target: str) -> None:
        if (source, target) not in self._formats:
            self._formats.add((source, target))
            self._on_formats(source, target)

    def _of_table(self, path: str, layout: Layout) -> Iterator[Task]:
        target = layout.output_format or "text"
        self._note_formats("parquet", target)
        for shard in shards_of(path):
            blocks, own = FORMATS["parquet"].module.as_lines(shard, layout, self._options.reporter)
            yield from self._converting(blocks, own._replace(output_format=target), own.input_format, target)

    def _writer(self, layout: Layout) -> Writer:
        target = layout.output_format or "text"
        if layout.file_name and target not in ("text", "wakati"):
            raise UsageError(f"-H puts a name before lines of text, and the output is {target}; add -O text")
        return self._counter or FORMATS[target].module.writer(layout)

    def _of_file(self, path: str, layout: Layout) -> Iterator[Task]:
        blocks, held = read_blocks(path, self._options), list[Lines]()
        for block in blocks:  # until a line shows the format, so that a pause in the input cannot change it
            if layout.input_format or not layout.has_words or block.data.strip():
                held.append(block)
                break
            if not held and _is_alike_in_any_format(block, layout):
                yield Task(block, TextReader(False), self._writer(layout), _describer(layout))
            else:
                held.append(block)
        if not held:
            return
        while layout.has_words and not layout.input_format and _may_yet_be_jsonl(held[-1], layout):
            if (more := next(blocks, None)) is None:
                break
            held[-1] = held[-1].followed_by(more)
        source = detect_format(path, held[-1], layout, never=("tagged",))
        if source == "text" and not layout.input_format:
            hint_at_format(held[-1], layout, self._options.reporter)
        target = layout.output_format or (source if source not in WRITTEN_AS_TEXT else "text")
        self._note_formats(source, target)
        layout = layout._replace(input_format=source, output_format=target)
        if source == "jsonl" and self._counter and layout.has_words:
            layout = layout._replace(counted_field=FORMATS[source].module.field_to_count(held[-1], layout))
        yield from self._converting(itertools.chain(held, blocks), layout, source, target)

    def _preface(self, shape: CsvShape, name: str) -> bytes:
        """One table has one header."""
        first, self._first_csv = self._first_csv, self._first_csv or shape
        if first is None:
            return shape.preface
        if first.delimiter != shape.delimiter or _headings(first) != _headings(shape):
            raise Error(
                f"{name}: its columns or its delimiter differ from the first file's; give each its own run"
            )
        if shape.title not in (b"", first.title):
            self._options.reporter.say(f"{name}: its title is left out, since the files make one table")
        return b""

    def _converting(
        self, blocks: Iterator[Lines], layout: Layout, source: str, target: str
    ) -> Iterator[Task]:
        is_alike = source == target or {source, target} == {"text", "wakati"}
        for_bad_line = b"" if is_alike else layout.blank or FORMATS[target].blank
        if source == "jsonl" != target:
            blocks = warning_of_surrogates(blocks, self._options.reporter)
        if FORMATS[source].is_parsed_in_python:
            from mmtools.formats.records import as_jsonl

            blocks, source = as_jsonl(blocks, FORMATS[source], layout), "jsonl"
        if FORMATS[source].has_header:
            first = next(blocks)
            blocks, layout = FORMATS[source].module.after_header(
                itertools.chain([first], blocks), layout, self._options
            )
        reader, writer = FORMATS[source].module.reader(layout), self._writer(layout)
        if layout.csv and target == "csv":
            header = Lines(first.name, 1, b"")
            yield Task(
                header, reader, writer, _describer(layout), preface=self._preface(layout.csv, first.name)
            )
        for block in blocks:
            lines = _as_valid_utf8(block) if target == "jsonl" else block
            task = Task(lines, reader, writer, _describer(layout), for_bad_line)
            may_have_terms = layout.spares_terms and source == target == "jsonl" and b'terms"' in lines.data
            yield from self._sparing_terms(task, layout) if may_have_terms else [task]

    def _sparing_terms(self, task: Task, layout: Layout) -> Iterator[Task]:
        from mmtools.formats.own_terms import runs_of

        spared, jsonl = layout.without_terms(), FORMATS["jsonl"].module
        sparing = task._replace(reader=jsonl.reader(spared), writer=jsonl.writer(spared))
        for lines, has_own in runs_of(task.lines, layout.prefix):
            if has_own and not self._has_spared_terms:
                self._has_spared_terms = True
                self._options.reporter.say(f"{lines.name}:{lines.first_number}: {OWN_TERMS}")
            yield (sparing if has_own else task)._replace(lines=lines)
