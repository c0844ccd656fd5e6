"""What a call asks of its input and output formats."""

from typing import NamedTuple

OUR_FIELDS = ("tokens", "offsets", "features", "lemmas", "marked")


class Layout(NamedTuple):
    """How words are read and written."""

    has_words: bool
    input_format: str | None = None
    output_format: str | None = None
    field: str | None = None
    prefix: str = ""
    delimiter: str = " "
    double_spaces: bool = True
    some_dropped: bool = False
    labels: tuple[str, ...] = ()  # the fields that the method adds
    label_for_word: str | None = None  # in text output
    is_corpus: bool = False  # read by a learner or scorer, which writes none of it back

    def field_names(self) -> list[str]:
        """Of a JSON record: the text's, and then ours."""
        is_column = self.input_format in ("text", "wakati")
        return ["text" if is_column else self.field or "text", *(self.prefix + name for name in OUR_FIELDS)]

    def written_fields(self) -> list[bool]:
        """For each of the field names, whether every record of the output gets it from us."""
        is_jsonl = self.output_format == "jsonl"
        return [False, *(is_jsonl and name in ("tokens", "offsets", *self.labels) for name in OUR_FIELDS)]

    def describe_fault(self, fault: str) -> str:
        """The cause and the advice for a line that the kernel's reader refused."""
        text, tokens, offsets = self.field_names()[:3]
        return {
            "not JSON": "not valid JSON; fix the line",
            "too deep": "JSON nested over 1,000 deep; fix the line",
            "not an object": "not a JSON object; fix the line",
            "no field": f'no field "{text}"; name the text with --field',
            "not a string": f'the field "{text}" is no string; name the text with --field',
            "name taken": f'the record has a field of its own named as one of ours ("{tokens}", "{offsets}"'
            " and so on); rename ours with --prefix",
            "no tokens": f'no array of strings "{tokens}"; run mm-segment first, with the same --prefix',
            "bad offsets": f'"{tokens}" do not fit the text or "{offsets}"; run mm-segment again',
            "no column": f"no column {self.field}; check --field",
        }[fault]
