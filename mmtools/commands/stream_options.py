"""The options of the commands that read a stream of any length."""

import os

from mmtools.commands.declaration import INPUT, OTHER, OUTPUT, WORDS, Option
from mmtools.commands.hints import hint_at_dictionary_folder
from mmtools.commands.options import Files, Formatted, OutputFormat
from mmtools.errors import UsageError
from mmtools.formats.layout import Layout
from mmtools.formats.registry import format_by_name
from mmtools.lean import Annotated, Sequence
from mmtools.model.model import Model
from mmtools.pipeline.user import User, read_user_lexicon
from mmtools.streams.descriptors import usable_cores
from mmtools.streams.encodings import InputOptions
from mmtools.streams.pump import OnBad

FORMAT_HELP = "The output's format; by default the input's."
NEVER_WRITTEN = (".xlsx", ".xlsm", ".xls", ".ods")
ROW_FORMATS = {"mecab", "conllu", "template"}


class Streaming(Formatted):
    """The options of a command that reads a stream of any length."""

    files: Files = ()
    skip_bad: Annotated[
        bool, Option("--skip-bad", "Leave out the lines that cannot be read, and count them.", group=INPUT)
    ] = False
    rejects: Annotated[
        str | None,
        Option("--rejects", "As --skip-bad, and save those lines in this file.", "FILE", group=INPUT),
    ] = None

    def check(self) -> None:
        """A name does not make the output a spreadsheet."""
        super().check()
        suffix = os.path.splitext(self.output or "")[1].lower()
        if suffix in NEVER_WRITTEN:
            advice = "Excel opens the CSV of mm-count -O csv, or of any command that is given CSV"
            self.reporter.say(f"{self.output}: the output is no {suffix} file, whatever its name; {advice}")

    def on_bad(self) -> OnBad:
        """What becomes of a line that cannot be read."""
        return "skip" if self.skip_bad or self.rejects else "stop"


class Filter(Streaming):
    """The options of a command that writes the words of each line or record that it reads."""

    user_dicts: Annotated[
        Sequence[str],
        Option(
            "-u --user-dict",
            "A file of your own words, one on each line, which win over the model's; repeatable."
            " By default the files in $MM_USER_DICT.",
            "FILE",
            group=WORDS,
        ),
    ] = ()
    output_format: Annotated[
        OutputFormat | None,
        Option("-O --output-format", FORMAT_HELP, "FORMAT", group=OUTPUT),
    ] = None
    delimiter: Annotated[
        str, Option("-d --delimiter", "What separates words in text output.", "TEXT", group=OUTPUT)
    ] = " "
    with_filename: Annotated[
        bool,
        Option("-H --with-filename", "Put the file's name and a TAB before each line of text.", group=OUTPUT),
    ] = False
    keep_bad: Annotated[
        bool, Option("--keep-bad", "Pass a record that has no text through as it is.", group=INPUT)
    ] = False
    jobs: Annotated[
        int, Option("-j --jobs", "Threads; 0 is all cores.", "N", minimum=0, maximum=1024, group=OTHER)
    ] = 1

    @property
    def input_options(self) -> InputOptions:
        """Threads wait for each other between chunks, so theirs are larger."""
        options = super().input_options
        return options._replace(jobs=self.jobs or usable_cores())

    @property
    def user_dict_paths(self) -> Sequence[str]:
        """Those of -u, or else of $MM_USER_DICT."""
        return self.user_dicts or list(filter(None, os.environ.get("MM_USER_DICT", "").split(os.pathsep)))

    def user(self, model: Model | None) -> User:
        """The entries of the user dictionaries."""
        lexicon = read_user_lexicon(self.user_dict_paths, self.lexicon_options, self.dict_format, model)
        return User(lexicon, model)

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

    def on_formats(self, source: str, target: str) -> None:
        """Only text and CSV have delimiters, and rows show each word as the text has it."""
        super().on_formats(source, target)
        if target in ("jsonl", "parquet", *ROW_FORMATS):
            self.unused("delimiter keep_spaces", f"in {target} output; add -O text")
        elif self.delimiter != " ":
            self.unused("keep_spaces", "with another delimiter; leave out -d")
        if target in ROW_FORMATS:
            self.unused("lemmas readings", f"in {target} output, which has all the features; add -O text")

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
            no_header=self.no_header,
        )
