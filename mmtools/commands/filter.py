"""The options of the commands that filter a stream, and the running of one."""

import os

from mmtools.commands.declaration import Option
from mmtools.commands.hints import hint_at_dictionary_folder
from mmtools.commands.options import Files, Formatted, OutputFormat
from mmtools.errors import Error, UsageError
from mmtools.formats.layout import Layout
from mmtools.formats.table import format_by_name
from mmtools.kernel.core.stage import Stage
from mmtools.lean import Annotated, Callable, Iterator, Sequence
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model
from mmtools.pipeline import read_user_lexicon
from mmtools.report import counted
from mmtools.streams.descriptors import usable_cores
from mmtools.streams.encodings import InputOptions
from mmtools.streams.output import Output, file_identity
from mmtools.streams.pump import OnBad, Pump, Task


class Streaming(Formatted):
    """The options of a command that reads a stream of any length."""

    files: Files = ()
    skip_bad: Annotated[
        bool, Option("--skip-bad", "Leave out the lines that cannot be read, and count them.")
    ] = False
    rejects: Annotated[
        str | None, Option("--rejects", "As --skip-bad, and save those lines in this file.", "FILE")
    ] = None

    def other_inputs(self) -> Sequence[str]:
        """The files that a command reads besides its text."""
        return ()

    def on_bad(self) -> OnBad:
        """What becomes of a line that cannot be read."""
        return "skip" if self.skip_bad or self.rejects else "stop"

    def _check_rejects(self, rejects: str) -> None:
        identity = file_identity(rejects, 1)
        inputs = [*(self.files or ["-"]), *self.other_inputs()]
        if identity and identity in [file_identity(path, 0) for path in inputs]:
            raise UsageError(f"--rejects {rejects} would overwrite an input; name another file")
        if identity and identity == file_identity(self.output or "-", 1):
            raise UsageError(f"--rejects {rejects} is the output too; name another file")

    def with_pump(self, stages: Sequence[Stage], work: Callable[[Pump, Output], None], jobs: int = 1) -> None:
        """Give `work` a pump into the output. At the end, the bad lines are reported."""
        if self.rejects:
            self._check_rejects(self.rejects)
        with Output(self.output, jobs) as output:
            with Output(self.rejects or os.devnull) as rejects:
                pump = Pump(stages, output, self.on_bad(), rejects if self.rejects else None, jobs)
                work(pump, output)
            if pump.bad_line_count and not pump.has_good_lines:
                raise Error(f"{pump.first_failure} (every line is bad, so nothing was written)")
        if pump.bad_line_count:
            lines, saved = (
                counted(pump.bad_line_count, "bad line"),
                f"; they are in {self.rejects}" if self.rejects else "",
            )
            self.reporter.say(f"{'kept' if self.on_bad() == 'keep' else 'skipped'} {lines}{saved}")


class Filter(Streaming):
    """The options of a command that writes the words of each line or record that it reads."""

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
    with_filename: Annotated[
        bool, Option("-H --with-filename", "Put the file's name and a TAB before each line of text.")
    ] = False
    keep_bad: Annotated[bool, Option("--keep-bad", "Pass a record that has no text through as it is.")] = (
        False
    )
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

    def other_inputs(self) -> Sequence[str]:
        """The user dictionaries."""
        return [*super().other_inputs(), *self.user_dict_paths]

    def on_bad(self) -> OnBad:
        """What becomes of a line that cannot be read."""
        if self.keep_bad and self.skip_bad:
            raise UsageError("--keep-bad keeps the lines that --skip-bad leaves out; give one of them")
        return "keep" if self.keep_bad else super().on_bad()

    @property
    def output_formats(self) -> set[str]:
        """As far as the call and the files' names show them."""
        named = self.output_format or self.input_format
        return {named or format_by_name(path) for path in self.files or "-"}

    def layout(self, has_words: bool, double_spaces: bool) -> Layout:
        """The formats that the options ask for."""
        if not self.delimiter:
            raise UsageError("the delimiter is empty; give -d at least one character")
        hint_at_dictionary_folder(self.delimiter, self.reporter)
        delimiter = {r"\t": "\t", r"\n": "\n", r"\0": "\0"}.get(self.delimiter, self.delimiter)
        return Layout(
            has_words,
            self.input_format,
            self.output_format,
            self.field,
            self.prefix,
            delimiter,
            double_spaces,
            file_name="" if self.with_filename else None,
        )

    def pump(self, stages: Sequence[Stage], tasks: Iterator[Task]) -> None:
        """Run the tasks into the output."""
        self.with_pump(stages, lambda pump, _: pump.run(tasks), self.jobs or usable_cores())
