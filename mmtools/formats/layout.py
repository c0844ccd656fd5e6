"""What a call asks of its input and output formats."""

from mmtools.lean import NamedTuple

OUR_FIELDS = ("tokens", "offsets", "features", "lemmas", "marked", "upos", "readings", "terms")


class CsvShape(NamedTuple):
    """What the header of a CSV file shows."""

    delimiter: str
    names: list[str]
    column: int  # from 1
    preface: bytes  # the header, with all that stands before it


class Layout(NamedTuple):
    """How words are read and written."""

    has_words: bool
    input_format: str | None = None
    output_format: str | None = None
    field: str | None = None
    prefix: str = ""
    delimiter: str = " "
    double_spaces: bool = True
    labels: tuple[str, ...] = ()  # the fields that the stages add
    shows_tags: bool = False  # in text output
    file_name: str | None = None  # goes before each line of text; empty until the file is known
    counted_field: str | None = None  # the array of a JSON record that is read in place of its tokens
    csv: CsvShape | None = None
    is_corpus: bool = False  # read by a learner or scorer, which writes none of it back

    def field_names(self) -> list[str]:
        """Of a JSON record: the text's, and then ours."""
        if self.counted_field:  # no record has the other names, so nothing else is read
            return ["\0", self.counted_field, *["\0"] * (len(OUR_FIELDS) - 1)]
        is_column = self.input_format in ("text", "wakati", "csv")
        ours = [*OUR_FIELDS[:-1], "keywords"] if "keywords" in self.labels else OUR_FIELDS
        return ["text" if is_column else self.field or "text", *(self.prefix + name for name in ours)]

    def written_fields(self) -> list[bool]:
        """For each of the field names, whether every record of the output gets it from us."""
        written = ("terms",) if "keywords" in self.labels else ("tokens", "offsets", *self.labels)
        return [False, *(self.output_format == "jsonl" and name in written for name in OUR_FIELDS)]

    def describe_fault(self, fault: str) -> str:
        """The cause and the advice for a line that the kernel's reader refused."""
        text, tokens, offsets = self.field_names()[:3]
        ours = ", ".join(
            f'"{name}"'
            for name, is_ours in zip(self.field_names(), self.written_fields(), strict=True)
            if is_ours
        )
        return {
            "not JSON": "not valid JSON; fix the line",
            "too deep": "JSON nested over 1,000 deep; fix the line",
            "not an object": "not a JSON object; fix the line",
            "no field": f'no field "{text}"; name the text with --field',
            "not a string": f'the field "{text}" is no string; name the text with --field',
            "name taken": f"the record has a field of its own named as one of ours ({ours});"
            " rename ours with --prefix",
            "no tokens": f'no array of strings "{tokens}"; run mm-segment first, with the same --prefix',
            "bad offsets": f'"{tokens}" do not fit the text or "{offsets}"; run mm-segment again',
            "no column": f"no column {self.field}; check --field",
            "bad quote": "text follows a closing quote; double each quote inside the cell",
            "too many cells": "the row has more cells than the header; "
            "put quotes round a cell that holds the delimiter",
        }[fault]
