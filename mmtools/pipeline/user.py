"""A user's entries, compiled once, when a stage first needs them."""

import itertools

from mmtools.kernel.trie.trie import Trie
from mmtools.lean import TYPE_CHECKING, Callable, Sequence
from mmtools.model.kernel_objects import trie_of
from mmtools.model.lexicon import CUT, Lexicon
from mmtools.model.model import ADDED_SECTION, Model, aliases_in
from mmtools.streams.encodings import InputOptions

if TYPE_CHECKING:
    from mmtools.kernel.trie.user_trie import UserTrie
    from mmtools.pipeline.user_rows import Row

Written = tuple[str, str]  # an entry's tags and its reading, as the user wrote them


def read_user_lexicon(
    paths: Sequence[str], options: InputOptions, dialect: str | None, model: Model | None = None
) -> Lexicon:
    """With no paths, this imports no reader. The model tells what a count of 0 means."""
    if not paths:
        return Lexicon()
    from mmtools.model.lexicons.loading import read_lexicons

    return read_lexicons(paths, options, dialect, model)


def _words_of_tagged_rules(lexicon: Lexicon) -> dict[str, Written]:
    """A rule says where to cut, and says what its words are only if its row has a tag."""
    rows = {}
    for characters, tags in lexicon.tags.items() if lexicon.rule_count() else ():
        if isinstance(rule := lexicon.entries.get(characters), str):
            words, readings = rule.split(CUT), lexicon.readings.get(characters, "").split()
            for place, word in enumerate(words):
                rows[word] = tags, readings[place] if len(readings) == len(words) else ""
    return rows


class User:
    """The entries given to this call, over those that were built into the model. Neither may change."""

    def __init__(self, own: Lexicon, model: Model | None) -> None:
        self.own = own
        self._model = model
        self._has_added = model is not None and ADDED_SECTION in model.sections
        self._lexicon: Lexicon | None = None
        self._rows: list[Written] = []
        self._spellings: list[str] = []
        self._values: list[int] = []
        self._tries: dict[tuple[bool, bool], Trie] = {}

    @property
    def lexicon(self) -> Lexicon:
        """Both kinds of entries."""
        if self._lexicon is None and self._model and self._has_added:
            from mmtools.model.added_entries import added_entries

            lexicon = added_entries(self._model)
            lexicon.update(self.own)
            self._lexicon = lexicon
        return self._lexicon or self.own

    def entries(
        self, with_added: bool, adapted: "Callable[[Row], Row] | None" = None, reads_variants: bool = True
    ) -> "UserTrie | None":
        """None if there are none. `adapted` gives what the stage reads for an entry."""
        if not (self.own.entries or (with_added and self.lexicon.entries)):
            return None
        from mmtools.kernel.trie.user_trie import ADDED, OWN, UserTrie
        from mmtools.pipeline.user_rows import row_of

        trie = self._trie(False, reads_variants)
        texts = [adapted(row_of(*row)).for_kernel() for row in self._rows] if adapted else []
        return UserTrie(trie, OWN | ADDED * with_added, texts)

    def removed(self, reads_variants: bool = True) -> Trie | None:
        """The words with a count of 0."""
        return self._trie(True, reads_variants) if self.own.removed else None

    def _trie(self, of_removed: bool, reads_variants: bool) -> Trie:
        aliases = aliases_in(self._model.sections) if self._model and reads_variants else {}
        key = of_removed, bool(aliases)
        if key not in self._tries:
            spellings, values = (sorted(self.own.removed), None) if of_removed else self._numbered()
            self._tries[key] = trie_of(spellings, values, aliases)
        return self._tries[key]

    def _numbered(self) -> tuple[list[str], list[int]]:
        if self._spellings:
            return self._spellings, self._values
        from mmtools.kernel.trie.user_trie import ADDED, OWN, ROW_STEP

        lexicon, own, numbers = self.lexicon, self.own.entries, {("", ""): 0}
        tags, readings, pieces = lexicon.tags, lexicon.readings, _words_of_tagged_rules(lexicon)
        values = [ROW_STEP * numbers.setdefault(row, len(numbers)) for row in pieces.values()]
        entries, nothing = lexicon.entries, itertools.repeat("")
        rows = zip(map(tags.get, entries, nothing), map(readings.get, entries, nothing), strict=False)
        origins = (
            itertools.repeat(OWN) if entries is own else (OWN if entry in own else ADDED for entry in entries)
        )
        values += [
            ROW_STEP * numbers.setdefault(row, len(numbers)) + origin
            for row, origin in zip(rows, origins, strict=False)
        ]
        self._rows, self._values = list(numbers), values
        self._spellings = [*pieces, *lexicon.spellings()]
        return self._spellings, values
