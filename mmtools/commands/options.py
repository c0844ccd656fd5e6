"""The options that several commands have, declared once so that they read alike."""

from mmtools.commands.declaration import INPUT, OTHER, OUTPUT, Option, Parsed
from mmtools.formats.layout import Layout
from mmtools.formats.registry import FORMATS
from mmtools.lean import TYPE_CHECKING, Annotated, Iterator, Literal, Sequence
from mmtools.model.model import Model
from mmtools.model.opening import is_lexicon, open_model
from mmtools.pipeline.methods import METHODS
from mmtools.report import Reporter
from mmtools.streams.encodings import MAX_LINE_BYTES, ErrorPolicy, InputOptions

if TYPE_CHECKING:
    from mmtools.formats.sentence import Sentence

Files = Annotated[Sequence[str], Option("", "With no FILE, or with -, it reads standard input.", "[FILE]...")]
Variance = Annotated[
    float,
    Option(
        "--variance",
        "How closely the weights may fit the corpus. Lower it for a small or noisy one.",
        "X",
        minimum=1e-6,
        maximum=1e6,
    ),
]
Iterations = Annotated[int, Option("--iterations", "Stop training after this many steps.", "N", minimum=1)]
if TYPE_CHECKING:
    InputFormat = str
    OutputFormat = str
    MethodName = str
else:  # the parser takes its choices from the tables
    InputFormat = Literal[*(name for name, row in FORMATS.items() if row.is_read)]
    OutputFormat = Literal[*(name for name, row in FORMATS.items() if row.is_read and row.is_written)]
    MethodName = Literal[*METHODS]
Dialect = Literal["plain", "csv", "jieba", "hanlp", "kuromoji", "mecab", "sudachi", "ime", "uniq"]
LEXICON_OPTIONS = ("dict_format", "dict_encoding")


class Common(Parsed):
    """The options of every command."""

    output: Annotated[
        str | None,
        Option(
            "-o --output", "Write here, whole or not at all; .gz and the like compress.", "FILE", group=OUTPUT
        ),
    ] = None
    dict_format: Annotated[
        Dialect | None,
        Option("--dict-format", "The lexicons' dialect; by default it is detected.", "DIALECT", group=INPUT),
    ] = None
    encoding: Annotated[
        str | None,
        Option("-e --encoding", "The input's encoding; by default it is detected.", "NAME", group=INPUT),
    ] = None
    dict_encoding: Annotated[
        str | None,
        Option("--dict-encoding", "The lexicons' encoding; by default it is detected.", "NAME", group=INPUT),
    ] = None
    errors: Annotated[
        ErrorPolicy,
        Option(
            "--errors",
            "Whether invalid bytes pass through, become U+FFFD, or stop the run.",
            "ACTION",
            group=INPUT,
        ),
    ] = "pass"
    max_line_bytes: Annotated[
        int,
        Option(
            "--max-line-bytes", "Refuse a longer line.", "N", minimum=1, maximum=2_000_000_000, group=INPUT
        ),
    ] = MAX_LINE_BYTES
    quiet: Annotated[bool, Option("-q --quiet", "No warnings and no progress bar.", group=OTHER)] = False

    def other_inputs(self) -> Sequence[str]:
        """The models and lexicons that a command reads besides its text."""
        return ()

    def unused(self, names: str, why: str) -> None:
        """Warn of each of these options that the call gave. Such calls have worked, so it is no error."""
        for flag in self.given(*names.split()):
            self.reporter.say(f"{flag} does nothing {why}")

    def check(self) -> None:
        """The options for lexicons need one."""
        self.unused(" ".join(self.not_offered), f"in {self.command}; leave it out")
        names = " ".join(name for name in LEXICON_OPTIONS if name not in self.not_offered)
        if self.given(*names.split()) and not any(map(is_lexicon, self.other_inputs())):
            self.unused(names, "here, since no lexicon is read; for the input, use -I and -e")

    @property
    def reporter(self) -> Reporter:
        """Where this command's warnings and progress go."""
        return Reporter(self.command, self.quiet)

    @property
    def input_options(self) -> InputOptions:
        """How the input files are read."""
        is_text = vars(self).get("input_format") in ("text", "wakati")
        return InputOptions(self.reporter, self.encoding, self.errors, self.max_line_bytes, is_text=is_text)

    @property
    def lexicon_options(self) -> InputOptions:
        """A lexicon beside the input is often in another encoding, so -e only settles doubts about it."""
        return InputOptions(
            self.reporter,
            self.dict_encoding,
            self.errors,
            encoding_if_unclear=self.encoding,
            encoding_flag="--dict-encoding",
        )


class Formatted(Common):
    """The options of a command that reads text or words in one of the formats."""

    input_format: Annotated[
        InputFormat | None,
        Option("-I --input-format", "The input's format; by default it is detected.", "FORMAT", group=INPUT),
    ] = None
    fields: Annotated[
        Sequence[str],
        Option(
            "--field",
            "Where the text is: a JSONL field, such as body or meta.body, or a column's name or number.",
            "NAME",
            group=INPUT,
        ),
    ] = ()
    no_header: Annotated[
        bool,
        Option(
            "--no-header", "The input is CSV whose first row is data; give --field a number.", group=INPUT
        ),
    ] = False
    prefix: Annotated[
        str, Option("--prefix", "Put this before the names of our JSONL fields.", "TEXT", group=OUTPUT)
    ] = ""

    @property
    def field(self) -> str | None:
        """The last --field, with a hint if there were others."""
        if len(set(self.fields)) > 1:
            advice = "run the command once for each, with a --prefix of its own for JSONL"
            self.reporter.say(f"only the last --field, {self.fields[-1]}, is read; {advice}")
            self.fields = self.fields[-1:]
        return self.fields[-1] if self.fields else None

    def on_formats(self, source: str, target: str) -> None:
        """Warn of the options that a file's formats leave unused."""
        if source != "csv":
            self.unused("no_header", f"in {source} input; it is for CSV")
        if not {"jsonl", "parquet"} & {source, target}:
            self.unused("prefix", "without JSONL; add -I jsonl or -O jsonl")
        if FORMATS[source].is_parsed_in_python and target != "jsonl":
            self.unused("fields", f"in {source} input, which has no fields")

    def sentences(self, paths: Sequence[str], has_words: bool = True) -> "Iterator[Sentence]":
        """The segmented sentences of a corpus, or without `has_words` the text of each line or record."""
        from mmtools.formats.corpus import read_corpus

        layout = Layout(
            has_words, self.input_format, field=self.field, prefix=self.prefix, no_header=self.no_header
        )
        return read_corpus(paths, self.input_options, layout, lambda source: self.on_formats(source, "text"))


class Learner(Formatted):
    """The options of a command that learns from a corpus."""

    files: Files = ()
    model: Annotated[
        str | None, Option("-m --model", "Start from this bundled name, model file or lexicon.", "MODEL")
    ] = None

    def other_inputs(self) -> Sequence[str]:
        """The model may be a lexicon."""
        return [self.model] if self.model else []

    def open_model(self) -> Model | None:
        """The model to start from, if one was named."""
        return open_model(self.model, self.lexicon_options, self.dict_format) if self.model else None
