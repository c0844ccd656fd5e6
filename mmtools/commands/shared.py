"""The options that several commands have, declared once so that they read alike."""

import contextlib
import os
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated, Literal

from mmtools.commands.parsing import Option, Parsed
from mmtools.errors import UsageError
from mmtools.methods import METHODS
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model, open_model
from mmtools.pipeline import DEFAULT_JOIN, Pipeline, read_user_lexicon
from mmtools.report import Reporter, counted
from mmtools.streams.encodings import MAX_LINE_BYTES, ErrorPolicy, InputOptions
from mmtools.streams.formats import InputFormat, Layout, OutputFormat
from mmtools.streams.output import Output
from mmtools.streams.pump import Pump, Task

if TYPE_CHECKING:
    from mmtools.streams.segmented import Sentence

Files = Annotated[Sequence[str], Option("", "Files to read; none or - is standard input.", "[FILE...]")]
Variance = Annotated[
    float, Option("--variance", "Of the Gaussian prior; less is smoother.", "X", minimum=1e-6, maximum=1e6)
]
Iterations = Annotated[int, Option("--iterations", "The most for L-BFGS.", "N", minimum=1)]
MethodName = Literal[*METHODS]  # type: ignore[valid-type]
Dialect = Literal["plain", "csv", "jieba", "kuromoji", "mecab"]


class Common(Parsed):
    output: Annotated[
        str | None,
        Option("-o --output", "Write here, whole or not at all; .gz and the like compress.", "FILE"),
    ] = None
    dict_format: Annotated[
        Dialect | None, Option("--dict-format", "The lexicons' dialect; by default it is detected.")
    ] = None
    encoding: Annotated[
        str | None, Option("-e --encoding", "The input's encoding; by default it is detected.", "NAME")
    ] = None
    errors: Annotated[ErrorPolicy, Option("--errors", "What to do with invalid bytes.")] = "pass"
    max_line_bytes: Annotated[
        int, Option("--max-line-bytes", "Refuse a longer line.", "N", minimum=1, maximum=2_000_000_000)
    ] = MAX_LINE_BYTES
    quiet: Annotated[bool, Option("-q --quiet", "No warnings and no progress bar.")] = False

    @property
    def reporter(self) -> Reporter:
        return Reporter(self.command, self.quiet)

    @property
    def input_options(self) -> InputOptions:
        return InputOptions(self.reporter, self.encoding, self.errors, self.max_line_bytes)

    @property
    def lexicon_options(self) -> InputOptions:
        """A lexicon beside the input is often in another encoding, so -e only settles doubts about it."""
        return InputOptions(self.reporter, errors=self.errors, encoding_if_unclear=self.encoding)


class Formatted(Common):
    input_format: Annotated[
        InputFormat | None, Option("-I --input-format", "The input's format; by default it is detected.")
    ] = None
    field: Annotated[
        str | None, Option("--field", "The JSONL field with the text, or the number of a column.", "NAME")
    ] = None
    prefix: Annotated[str, Option("--prefix", "Put this before the names of our JSONL fields.", "TEXT")] = ""

    def texts(self, paths: Sequence[str]) -> "Iterator[Sentence]":
        """Each line's or record's text, unsegmented."""
        from mmtools.streams.segmented import Fields, read_texts

        return read_texts(
            paths or ["-"], self.input_options, self.input_format, Fields(self.field, self.prefix)
        )

    def sentences(self, paths: Sequence[str]) -> "Iterator[Sentence]":
        from mmtools.streams.segmented import Fields, read_sentences

        fields = Fields(self.field, self.prefix)
        return read_sentences(paths or ["-"], self.input_options, self.input_format, fields)


class Learner(Formatted):
    files: Files = ()
    model: Annotated[
        str | None, Option("-m --model", "Start from this bundled name, model file or lexicon.", "MODEL")
    ] = None

    def open_model(self) -> Model | None:
        return open_model(self.model, self.lexicon_options, self.dict_format) if self.model else None


class Filter(Formatted):
    files: Files = ()
    user_dicts: Annotated[
        Sequence[str],
        Option(
            "-u --user-dict", "A lexicon whose entries win; repeatable. By default $MM_USER_DICT.", "FILE"
        ),
    ] = ()
    output_format: Annotated[
        OutputFormat | None, Option("-O --output-format", "The output's format; by default the input's.")
    ] = None
    delimiter: Annotated[str, Option("-d --delimiter", "What parts words in text output.", "TEXT")] = " "
    join: Annotated[str, Option("--join", "What merging joins, or all, or none.", "LIST")] = DEFAULT_JOIN
    keep_spaces: Annotated[bool, Option("--keep-spaces", "When merging, keep double spaces.")] = False
    skip_bad: Annotated[bool, Option("--skip-bad", "Count and leave out lines that cannot be read.")] = False
    rejects: Annotated[str | None, Option("--rejects", "As --skip-bad, and keep them here.", "FILE")] = None
    jobs: Annotated[int, Option("-j --jobs", "Threads; 0 is all cores.", "N", minimum=0, maximum=1024)] = 1

    @property
    def input_options(self) -> InputOptions:
        """Threads wait for each other between chunks, so theirs are larger."""
        options = super().input_options
        return options if self.jobs == 1 else options._replace(chunk_bytes=4 * options.chunk_bytes)

    def user_lexicon(self) -> Lexicon:
        paths = self.user_dicts or list(filter(None, os.environ.get("MM_USER_DICT", "").split(os.pathsep)))
        return read_user_lexicon(paths, self.lexicon_options, self.dict_format)

    def layout(self, has_words: bool, merges: bool) -> Layout:
        if not self.delimiter:
            raise UsageError("the delimiter is empty; give -d at least one character")
        delimiter = {r"\t": "\t", r"\n": "\n", r"\0": "\0"}.get(self.delimiter, self.delimiter)
        double_spaces = self.keep_spaces or not merges
        return Layout(
            has_words,
            self.input_format,
            self.output_format,
            self.field,
            self.prefix,
            delimiter,
            double_spaces,
        )

    def pump(self, pipeline: Pipeline, tasks: Iterator[Task]) -> None:
        with contextlib.ExitStack() as outputs:
            rejects = outputs.enter_context(Output(self.rejects)) if self.rejects else None
            pump = Pump(
                pipeline.stages,
                outputs.enter_context(Output(self.output)),
                self.skip_bad or bool(rejects),
                rejects,
            )
            pump.run(tasks, self.jobs or usable_cores())
        if pump.skipped_lines:
            kept = f"; they are in {self.rejects}" if self.rejects else ""
            self.reporter.say(f"skipped {counted(pump.skipped_lines, 'bad line')}{kept}")


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
