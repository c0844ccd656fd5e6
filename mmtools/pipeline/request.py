"""What a front end asks for. An option has the name of its flag from here to the kernel."""

from mmtools.errors import UsageError
from mmtools.lean import NamedTuple
from mmtools.report import Reporter

JOINED_BY_DEFAULT = ("numerals", "latin", "katakana", "urls")
DEFAULT_JOIN = ",".join(JOINED_BY_DEFAULT)


def _items(lists: tuple[str, ...], flag: str) -> tuple[str, ...]:
    items = tuple(item.strip() for items in lists for item in items.split(",") if item.strip())
    if lists and not items:
        raise UsageError(f"{flag} names no part of speech; give some, such as NOUN,VERB")
    return items


class Request(NamedTuple):
    """The options that decide which words come out. Pickled Segmenters hold these by name."""

    method: str | None = None  # None is the model's own
    merge: bool = False
    join: str = DEFAULT_JOIN
    unknown: str = "run"
    affixes: bool = False
    tags: bool = False
    pos: tuple[str, ...] = ()
    drop_pos: tuple[str, ...] = ()
    content: bool = False
    compounds: bool = False
    lemmas: bool = False
    readings: bool = False
    stop_words: tuple[str, ...] = ()  # the words themselves
    drop_punctuation: bool = False
    min_length: int | None = None  # None leaves it to the job: Chinese keywords have two characters
    lower: bool = False
    normalize: bool = False
    search: bool = False
    full: bool = False

    def checked(self, reporter: Reporter) -> "Request":
        """The same request in its plainest form. A call that once worked gets a warning, never an error."""
        if self.unknown not in ("run", "char"):
            raise UsageError(f'unknown is "run" or "char", not {self.unknown!r}')
        pos, drop_pos = _items(self.pos, "--pos"), _items(self.drop_pos, "--drop-pos")
        if self.full and (self.tags or self.chooses_by_tags or self.search):
            raise UsageError(
                "--full lists words without cutting the text, so they have no tags or lemmas; "
                "use --search alone"
            )
        if self.full and self.method:
            reporter.say("--full lists words without cutting the text, so --method does nothing")
        if self.merge:
            self.joined_kinds()
        elif self.join != DEFAULT_JOIN:
            reporter.say("--join says what merging joins, and nothing is merged; add --merge")
        return self._replace(pos=pos, drop_pos=drop_pos, join=self.join if self.merge else DEFAULT_JOIN)

    def joined_kinds(self) -> set[str]:
        """The names in `join`."""
        names = {name.strip().removeprefix("+") for name in self.join.split(",")}
        if self.join.lstrip().startswith("+"):
            names.update(JOINED_BY_DEFAULT)
        if not names <= {*JOINED_BY_DEFAULT, "terms", "all"} and names != {"none"}:
            raise UsageError(f"cannot join {self.join!r}; give some of {DEFAULT_JOIN},terms, or all, or none")
        return names

    def changes(self) -> dict[str, object]:
        """The fields that differ from their defaults."""
        fields = zip(self._fields, self, Request(), strict=True)
        return {name: value for name, value, default in fields if value != default}

    @property
    def spelling(self) -> str | None:
        """The label that stands for a word."""
        return "lemmas" if self.lemmas else "readings" if self.readings else None

    @property
    def chooses_by_tags(self) -> bool:
        """Do a word's tags decide whether it is written, or how?"""
        return bool(self.pos or self.drop_pos or self.content or self.compounds or self.spelling)

    @property
    def needs_dictionary(self) -> bool:
        """Would the bare words of a MeCab dictionary not do?"""
        return self.method == "lattice" or (self.method is None and (self.tags or self.chooses_by_tags))

    @property
    def drops_or_adds(self) -> bool:
        """Are the terms other than one for each word?"""
        drops = (
            self.pos
            or self.drop_pos
            or self.content
            or self.stop_words
            or self.drop_punctuation
            or (self.min_length or 1) > 1
        )
        return bool(drops or self.search or self.full)

    @property
    def changes_terms(self) -> bool:
        """Are the terms anything but the words as the text has them?"""
        return bool(self.drops_or_adds or self.spelling or self.lower or self.normalize)
