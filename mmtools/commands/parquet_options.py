"""The options of the commands that read and write Parquet."""

import os

from mmtools.commands.declaration import INPUT, Option
from mmtools.commands.stream_options import FORMAT_HELP, Filter, Streaming
from mmtools.errors import UsageError
from mmtools.formats.registry import FORMATS, format_by_name
from mmtools.lean import TYPE_CHECKING, Annotated, Literal
from mmtools.streams.binary import is_parquet
from mmtools.streams.output import file_identity
from mmtools.streams.shards import shards_of

if TYPE_CHECKING:
    TableOrLines = str
else:
    TableOrLines = Literal[*(name for name, row in FORMATS.items() if row.is_read), "parquet"]
PARQUET_FORMAT_HELP = f"{FORMAT_HELP} Parquet gives text, unless -o names a .parquet file."


class WithParquet(Streaming):
    """The options of a command that takes a table as well as lines."""

    input_format: Annotated[
        TableOrLines | None,
        Option("-I --input-format", "The input's format; by default it is detected.", "FORMAT", group=INPUT),
    ] = None

    @property
    def asked_format(self) -> str | None:
        """That of the output, as far as the options name it."""
        return vars(self).get("output_format")

    def is_table(self, path: str) -> bool:
        """Is this input read as Parquet?"""
        return self.input_format == "parquet" or (not self.input_format and is_parquet(path))

    @property
    def table_format(self) -> str | None:
        """The output's, if it is written by columns. With other input, a name alone does not ask for that."""
        if self.asked_format == "parquet":
            return "parquet"
        if not any(map(self.is_table, self.files or "-")):
            return None
        name = (self.output or "").lower()
        target = self.asked_format or ("parquet" if name.endswith(".parquet") else format_by_name(name))
        return target if target in ("parquet", "jsonl") else None

    def _replaces_a_table(self) -> bool:
        identity = self.output not in (None, "-") and file_identity(self.output or "", 1)
        tables = filter(self.is_table, self.files or "-") if identity else []
        return any(file_identity(shard, 0) == identity for path in tables for shard in shards_of(path))

    def check(self) -> None:
        """Parquet is neither shown at a terminal nor promised by a name alone."""
        super().check()
        if self.table_format == "parquet" and self.output in (None, "-") and os.isatty(1):
            raise UsageError("Parquet cannot be read at a terminal; name a file with -o")
        if self.table_format != "parquet" and self._replaces_a_table():
            raise UsageError(f"-o {self.output} would replace a Parquet table with lines; add -O parquet")
        if (
            (self.output or "").lower().endswith(".parquet")
            and self.table_format != "parquet"
            and not self.asked_format
        ):
            self.reporter.say(
                f"{self.output}: this gets lines of text, since the input is no Parquet; add -O parquet"
            )
        for path in self.files:
            if (
                path.lower().endswith(".parquet")
                and not self.input_format
                and os.path.isfile(path)
                and not is_parquet(path)
            ):
                self.reporter.say(
                    f"{path}: this does not start as Parquet does, so it is read as text; check the file"
                )

    def on_formats(self, source: str, target: str) -> None:
        """A table has no lines to be bad, and is always in UTF-8."""
        super().on_formats(source, target)
        if source == "parquet":
            self.unused("encoding errors max_line_bytes skip_bad keep_bad rejects", "in Parquet input")


class FilterWithParquet(WithParquet, Filter):
    """The options of a filter that can add its results to a table."""

    @property
    def output_formats(self) -> set[str]:
        """A table gains what JSONL would."""
        if self.table_format:
            return {"jsonl"}
        return {"text" if name == "parquet" else name for name in super().output_formats}
