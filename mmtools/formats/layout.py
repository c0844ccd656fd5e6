"""What a call asks of its input and output formats."""

from mmtools.lean import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from mmtools.kernel.formats.base import Writer


OWN_TERMS = (
    'a field "terms" is there already, so it stays and ours is not written; to have both, give --prefix'
)


class CsvShape(NamedTuple):
    """What the header of a CSV file shows."""

    delimiter: str
    names: list[str]
    column: int  # from 1
    preface: bytes  # the header, with all that stands before it
    title: bytes  # that alone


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
    spares_terms: bool = False  # a record with terms of its own keeps them, and is no error
    shows_tags: bool = False  # in text output
    file_name: str | None = None  # goes before each line of text; empty until the file is known
    counted_field: str | None = None  # the array of a JSON record that is read in place of its tokens
    no_header: bool = False
    csv: CsvShape | None = None
    template_writer: "Writer | None" = None
    blank: bytes | None = None  # stands for a record without words, if not as the format says
    is_corpus: bool = False  # read by a learner or scorer, which writes none of it back

    def with_labels(self, labels: tuple[str, ...], is_respelled: bool) -> "Layout":
        """Where lemmas or readings stand for the words, they are the terms too, which mm-count counts."""
        spares_terms = is_respelled and "terms" not in labels
        return self._replace(labels=labels + ("terms",) * spares_terms, spares_terms=spares_terms)

    def without_terms(self) -> "Layout":
        """This is the layout for a record that keeps its own."""
        return self._replace(labels=tuple(label for label in self.labels if label != "terms"))

    @property
    def has_sentences(self) -> bool:
        """Do the stages find those, in place of words?"""
        return "sentences" in self.labels

    @property
    def newline(self) -> int:
        """The byte that stands for one inside a record, since the kernel has a line for each.

        A TAB is white space that no entry spans, but text output would show it. A CR still ends a sentence.
        """
        return ord("\r" if self.has_sentences else "\t" if self.output_format == "jsonl" else " ")
