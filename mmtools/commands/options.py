"""The options that several commands have, declared once so that they read alike."""

from mmtools.commands.declaration import Option, Parsed
from mmtools.formats.layout import Layout
from mmtools.formats.table import FORMATS
from mmtools.lean import TYPE_CHECKING, Annotated, Iterator, Literal, Sequence
from mmtools.methods import METHODS
from mmtools.model.model import Model
from mmtools.model.opening import open_model
from mmtools.report import Reporter
from mmtools.streams.encodings import MAX_LINE_BYTES, ErrorPolicy, InputOptions

if TYPE_CHECKING:
    from mmtools.formats.sentence import Sentence

Files = Annotated[Sequence[str], Option("", "Files to read; none or - is standard input.", "[FILE...]")]
Variance = Annotated[
    float, Option("--variance", "Of the Gaussian prior; less is smoother.", "X", minimum=1e-6, maximum=1e6)
]
Iterations = Annotated[int, Option("--iterations", "The most for L-BFGS.", "N", minimum=1)]
if TYPE_CHECKING:
    InputFormat = str
    OutputFormat = str
    MethodName = str
else:  # the parser takes its choices from the tables
    InputFormat = Literal[*FORMATS]
    OutputFormat = Literal[*(name for name, row in FORMATS.items() if row.is_written)]
    MethodName = Literal[*METHODS]
Dialect = Literal["plain", "csv", "jieba", "hanlp", "kuromoji", "mecab", "sudachi", "ime", "uniq"]


class Common(Parsed):
    """The options of every command."""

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
    dict_encoding: Annotated[
        str | None, Option("--dict-encoding", "The lexicons' encoding; by default it is detected.", "NAME")
    ] = None
    errors: Annotated[ErrorPolicy, Option("--errors", "What to do with invalid bytes.")] = "pass"
    max_line_bytes: Annotated[
        int, Option("--max-line-bytes", "Refuse a longer line.", "N", minimum=1, maximum=2_000_000_000)
    ] = MAX_LINE_BYTES
    quiet: Annotated[bool, Option("-q --quiet", "No warnings and no progress bar.")] = False

    @property
    def reporter(self) -> Reporter:
        """Where this command's warnings and progress go."""
        return Reporter(self.command, self.quiet)

    @property
    def input_options(self) -> InputOptions:
        """How the input files are read."""
        return InputOptions(self.reporter, self.encoding, self.errors, self.max_line_bytes)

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
        InputFormat | None, Option("-I --input-format", "The input's format; by default it is detected.")
    ] = None
    fields: Annotated[
        Sequence[str],
        Option(
            "--field",
            "The JSONL field with the text, as body or meta.body; or a column's name or number.",
            "NAME",
        ),
    ] = ()
    prefix: Annotated[str, Option("--prefix", "Put this before the names of our JSONL fields.", "TEXT")] = ""

    @property
    def field(self) -> str | None:
        """The last --field, with a hint if there were others."""
        if len(set(self.fields)) > 1:
            advice = "run the command once for each, with a --prefix of its own for JSONL"
            self.reporter.say(f"only the last --field, {self.fields[-1]}, is read; {advice}")
            self.fields = self.fields[-1:]
        return self.fields[-1] if self.fields else None

    def sentences(self, paths: Sequence[str], has_words: bool = True) -> "Iterator[Sentence]":
        """The segmented sentences of a corpus, or without `has_words` the text of each line or record."""
        from mmtools.formats.corpus import read_corpus

        layout = Layout(has_words, self.input_format, field=self.field, prefix=self.prefix)
        return read_corpus(paths, self.input_options, layout)


class Learner(Formatted):
    """The options of a command that learns from a corpus."""

    files: Files = ()
    model: Annotated[
        str | None, Option("-m --model", "Start from this bundled name, model file or lexicon.", "MODEL")
    ] = None

    def open_model(self) -> Model | None:
        """The model to start from, if one was named."""
        return open_model(self.model, self.lexicon_options, self.dict_format) if self.model else None
