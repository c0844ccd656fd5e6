"""The options of the commands that filter a stream, and the running of one."""

import contextlib
import os
from collections.abc import Iterator, Sequence
from typing import Annotated

from mmtools.commands.declaration import Option
from mmtools.commands.hints import hint_at_dictionary_folder
from mmtools.commands.options import Files, Formatted, OutputFormat
from mmtools.errors import Error, UsageError
from mmtools.formats.layout import Layout
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model
from mmtools.pipeline import DEFAULT_JOIN, Pipeline, read_user_lexicon
from mmtools.report import counted
from mmtools.streams.encodings import InputOptions
from mmtools.streams.output import Output, file_identity
from mmtools.streams.pump import Pump, Task


class Filter(Formatted):
    """The options of a command that reads a stream and writes one."""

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
    delimiter: Annotated[str, Option("-d --delimiter", "What separates words in text output.", "TEXT")] = " "
    join: Annotated[
        str, Option("--join", "What merging joins, or all, or none; +terms adds to the default.", "LIST")
    ] = DEFAULT_JOIN
    keep_spaces: Annotated[bool, Option("--keep-spaces", "When merging, keep double spaces.")] = False
    skip_bad: Annotated[bool, Option("--skip-bad", "Count and leave out lines that cannot be read.")] = False
    rejects: Annotated[str | None, Option("--rejects", "As --skip-bad, and keep them here.", "FILE")] = None
    jobs: Annotated[int, Option("-j --jobs", "Threads; 0 is all cores.", "N", minimum=0, maximum=1024)] = 1

    @property
    def input_options(self) -> InputOptions:
        """Threads wait for each other between chunks, so theirs are larger."""
        options = super().input_options
        return options if self.jobs == 1 else options._replace(chunk_bytes=4 * options.chunk_bytes)

    @property
    def user_dict_paths(self) -> Sequence[str]:
        """Those of -u, or else of $MM_USER_DICT."""
        return self.user_dicts or list(filter(None, os.environ.get("MM_USER_DICT", "").split(os.pathsep)))

    def user_lexicon(self, model: Model | None = None) -> Lexicon:
        """The model tells what a count of 0 means."""
        return read_user_lexicon(self.user_dict_paths, self.lexicon_options, self.dict_format, model)

    def layout(self, has_words: bool, merges: bool) -> Layout:
        """The formats that the options ask for."""
        if not self.delimiter:
            raise UsageError("the delimiter is empty; give -d at least one character")
        hint_at_dictionary_folder(self.delimiter, self.reporter)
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

    def _check_rejects(self, rejects: str) -> None:
        identity = file_identity(rejects, 1)
        inputs = [*(self.files or ["-"]), *self.user_dict_paths, *self.other_inputs()]
        if identity and identity in [file_identity(path, 0) for path in inputs]:
            raise UsageError(f"--rejects {rejects} would overwrite an input; name another file")
        if identity and identity == file_identity(self.output or "-", 1):
            raise UsageError(f"--rejects {rejects} is the output too; name another file")

    def other_inputs(self) -> Sequence[str]:
        """The files that a command reads besides its text and the user dictionaries."""
        return ()

    def pump(self, pipeline: Pipeline, tasks: Iterator[Task]) -> None:
        """Run the tasks into the output, and report the lines that were skipped."""
        if self.rejects:
            self._check_rejects(self.rejects)
        with Output(self.output) as output:
            with Output(self.rejects) if self.rejects else contextlib.nullcontext() as rejects:
                pump = Pump(pipeline.stages, output, self.skip_bad or bool(rejects), rejects)
                pump.run(tasks, self.jobs or usable_cores())
            if pump.skipped_lines and not pump.has_good_lines:
                raise Error(f"{pump.first_failure} (every line is bad, so nothing was written)")
        if pump.skipped_lines:
            kept = f"; they are in {self.rejects}" if self.rejects else ""
            self.reporter.say(f"skipped {counted(pump.skipped_lines, 'bad line')}{kept}")


def usable_cores() -> int:
    """The cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
