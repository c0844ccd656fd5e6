"""A sentence of words, as learners and scorers see it."""

from mmtools.errors import Error
from mmtools.lean import Callable, Iterable, Iterator, NamedTuple, pattern
from mmtools.streams.lines import Lines, split_lines
from mmtools.streams.white_space import WORD

SPACES = pattern(" +")


class Sentence(NamedTuple):
    """A sentence with its place in a file."""

    name: str
    number: int
    spaced: str  # as mm-segment writes it: one space between words, other white space a hard boundary
    tags: list[str] | None = None  # one for each word
    labels: dict[str, list[str]] | None = None  # others of them, by the name of their JSON field

    @property
    def words(self) -> list[str]:
        """The words, without white space."""
        return WORD.findall(self.spaced)

    @property
    def text(self) -> str:
        """As it was before it was segmented, with a space for any white space."""
        return SPACES.sub(lambda spaces: " " * (len(spaces[0]) > 1), self.spaced)

    @property
    def where(self) -> str:
        """The place, as an error names it."""
        return f"{self.name}:{self.number}"


class Line(NamedTuple):
    """A line of a file, without its end."""

    name: str
    number: int
    text: str

    def error(self, message: str) -> Error:
        """An error that names this place."""
        return Error(f"{self.name}:{self.number}: {message}")


def sentence_of(start: Line, words: list[str], tags: list[str] | None) -> Sentence:
    """A word that is or holds white space leaves a hard boundary."""
    spaced = " ".join([word.replace(" ", "  ") for word in words])
    if tags is not None and not (all(words) and WORD.fullmatch("".join(words))):
        tags = [tag for word, tag in zip(words, tags, strict=True) for _ in WORD.findall(word)]
    return Sentence(start.name, start.number, spaced.replace("\n", "  "), tags)


def numbered(blocks: Iterable[Lines]) -> Iterator[Line]:
    """Each line with its place."""
    for block in blocks:
        for number, text in enumerate(split_lines(block), block.first_number):
            yield Line(block.name, number, text)


def starts_with_sentence(head: Lines, parse: Callable[[Iterable[Line]], Iterator[Sentence]]) -> bool:
    """Only a whole sentence is evidence against plain text."""
    try:
        return any(sentence.spaced for sentence in parse(numbered([head])))
    except Error:
        return False
