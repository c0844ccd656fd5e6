"""Words with their counts, and rules."""

from mmtools.lean import Any, Iterable, Iterator
from mmtools.streams.encodings import lines_to_bytes

MAX_ENTRY = 255
CUT = "\t"  # between the words of a rule, in memory
OPENING = "␂"  # as the first word of a rule, it stands for the start of a line or for white space
LOG_SCALE = 100  # the kernel holds natural logarithms in hundredths
TRIE_PARTS = ("alphabet", "nodes", "values", "rules")


def folded(text: str) -> str:
    """One spelling for all that differ only in width or composition."""
    import unicodedata

    normalize = unicodedata.normalize
    if normalize("NFKC", text) == text:
        return text
    return normalize(
        "NFC",
        "".join(normalize("NFKC", c) if "\uff00" < c < "\uffef" or "⼀" <= c <= "⿕" else c for c in text),
    )


def scaled_log(count: float) -> int:
    """The logarithm of a count, as the kernel holds it."""
    import math

    return round(LOG_SCALE * math.log(max(count, 1)))


def _quoted(field: str) -> str:
    """A field that looks quoted, or like a comment, must be quoted to be read back as it is."""
    is_misleading = field[0] == '"' == field[-1] and len(field) > 1 or field.startswith("# ")
    return '"' + field.replace('"', '""') + '"' if is_misleading else field


def entry_line(characters: str, value: int | str) -> str:
    """An entry as a line of a lexicon file."""
    if isinstance(value, str):
        return f"{_quoted(characters)}\t{_quoted(value.replace(CUT, ' '))}"
    return f"{_quoted(characters)}\t{value}" if value else _quoted(characters)


def _packed(code: str, numbers: Iterable[float]) -> bytes:
    """The array module would import collections, which slows a start."""
    import struct

    listed = tuple(numbers)
    return struct.pack(f"={len(listed)}{code}", *listed)


def trie_sections(
    name: str,
    entries: Iterable[str],
    values: Iterable[int],
    frequencies: Iterable[float],
    aliases: dict[int, int] | None = None,
    exact: bool = False,
    aligns_firsts: bool = False,
) -> dict[str, bytes]:
    """The sections of a trie. `frequencies` only decide which nodes lie close together."""
    from mmtools.kernel.trie.builder import build_trie

    numbers = _packed("I", values), _packed("f", frequencies)
    parts = build_trie(lines_to_bytes(entries), *numbers, aliases or {}, exact, aligns_firsts)
    return {f"{name}.{part}": data for part, data in zip(TRIE_PARTS, parts, strict=True)}


class Lexicon:
    """Entries in memory. Pickled Segmenters name this class, so it must stay in this module."""

    def __init__(self) -> None:
        # A word's count, 0 if it has none; or a rule's words, with CUT between them. Later ones come later.
        self.entries: dict[str, int | str] = {}
        self.tags: dict[str, str] = {}
        self.readings: dict[str, str] = {}
        self.removed: set[str] = set()

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An older pickle lacks the newer attributes."""
        vars(self).update(vars(Lexicon()), **state)

    def add(self, characters: str, value: int | str = 0) -> None:
        """Add or replace an entry. A word without a count keeps the one that it had."""
        earlier = self.entries.pop(characters, 0)
        self.entries[characters] = earlier if not value and isinstance(earlier, int) else value
        if self.removed:
            self.removed.discard(folded(characters))

    def add_words(self, words: list[str]) -> None:
        """Add many words without counts."""
        self.update_entries(dict.fromkeys(words, 0))

    def update_entries(self, entries: dict[str, int | str]) -> None:
        """Add each."""
        if self.removed or not self.entries.keys().isdisjoint(entries):
            for characters, value in entries.items():
                self.add(characters, value)
        else:
            self.entries |= entries

    def update(self, later: "Lexicon") -> None:
        """Take over all that another lexicon says."""
        self.remove(later.removed)
        self.update_entries(later.entries)
        self.tags |= later.tags
        self.readings |= later.readings

    def remove(self, words: Iterable[str]) -> None:
        """In any width, and with the rules that would still write them."""
        gone = {folded(word) for word in words}
        if not gone:
            return
        self.removed |= gone
        self.entries = {
            characters: value
            for characters, value in self.entries.items()
            if folded(characters) not in gone
            and (isinstance(value, int) or gone.isdisjoint(folded(value).split(CUT)))
        }

    def rule_count(self) -> int:
        """Most long lists have none, which spares a look at each entry."""
        return [*map(type, self.entries.values())].count(str)

    def counts(self) -> list[int]:
        """Of each entry; a rule has 0."""
        if not self.rule_count():
            return list(self.entries.values())  # type: ignore[arg-type]
        return [value if isinstance(value, int) else 0 for value in self.entries.values()]

    def spellings(self) -> list[str]:
        """Each entry, with CUT at its cuts."""
        if not self.rule_count():
            return list(self.entries)
        return [value if isinstance(value, str) else word for word, value in self.entries.items()]

    def words(self) -> Iterator[str]:
        """The entries that are no rules."""
        return (word for word, value in self.entries.items() if isinstance(value, int))

    def has_openings(self) -> bool:
        """Whether a rule is tied to the start of a line."""
        return any(
            isinstance(value, str) and value.startswith(OPENING + CUT) for value in self.entries.values()
        )

    def lines(self) -> Iterator[str]:
        """The lexicon as the lines of a file."""
        return (entry_line(characters, value) for characters, value in self.entries.items())

    def frequencies(self) -> Iterator[float]:
        """How often text should hold each entry. A rule has no count, so its rarest word stands in."""
        import math

        for value in self.entries.values():
            if isinstance(value, int):
                yield value + 0.01
            else:
                counts = (self.entries.get(word) for word in value.split(CUT))
                yield 1 + math.sqrt(min(count if isinstance(count, int) else 0 for count in counts))
