"""A compiled model: named sections of bytes, from a file or from the builder."""

import contextlib
import os
from collections.abc import Iterator, Mapping

from mmtools import bundled
from mmtools.errors import Error
from mmtools.kernel.trie.trie import Trie
from mmtools.model.container import MappedSections, Section, damaged, is_model_file
from mmtools.model.lexicon import CUT, TRIE_PARTS, Lexicon
from mmtools.streams.encodings import to_text


def aliases_in(sections: Mapping[str, Section]) -> dict[int, int]:
    """For each variant character, the one that it is read as."""
    pairs = to_text(bytes(sections.get("variants", b"")))
    return dict(zip(map(ord, pairs[::2]), map(ord, pairs[1::2]), strict=False))


class Model:
    """Sections by name, with the facts that describe them."""

    def __init__(self, name: str, sections: Mapping[str, Section], lexicon: Lexicon | None = None) -> None:
        self._lexicon = lexicon  # of a model that is still being built
        self.name = name
        self.sections = sections
        facts = [line.partition("\t")[::2] for line in self.text_lines("facts")]
        self.credits = [value for key, value in facts if key == "credit"]
        self._facts = dict(facts)
        self.default_method = self._facts.get("method", "forward")

    def section(self, name: str) -> Section:
        """A section that the model must have."""
        if name not in self.sections:
            raise damaged(self.name, f"it lacks the section {name!r}")
        return self.sections[name]

    def text_lines(self, section: str) -> list[str]:
        """The lines of a section of text."""
        return to_text(bytes(self.section(section))).split("\n")[:-1]

    def number(self, fact: str) -> int:
        """A fact that is a whole number."""
        value = self._facts.get(fact, "")
        if not (value.isascii() and value.isdigit() and len(value) < 30):
            raise damaged(self.name, f"it does not state its {fact}")
        return int(value)

    def trie(self, name: str = "trie") -> Trie:
        """The trie whose sections start with this name."""
        with self.checked_by_kernel():
            return Trie(*(self.section(f"{name}.{part}") for part in TRIE_PARTS))

    @contextlib.contextmanager
    def checked_by_kernel(self) -> Iterator[None]:
        """The kernel raises ValueError for sections that do not fit together."""
        try:
            yield
        except Error:
            raise
        except ValueError as error:
            raise damaged(self.name, str(error)) from None

    def lexicon(self) -> Lexicon:
        """Its section has a line for each entry: a word, a word, a space and a count, or a rule's words."""
        if self._lexicon is not None:
            return self._lexicon
        lexicon = Lexicon()
        for line in self.text_lines("lexicon"):
            spelling, _, count = line.partition(" ")
            characters = spelling.replace(CUT, "")
            if not characters or (count and not (count.isascii() and count.isdigit() and len(count) < 30)):
                raise damaged(self.name, "its lexicon has a faulty line")
            lexicon.entries[characters] = spelling if CUT in spelling else int(count or 0)
        return lexicon


def open_compiled(name: str) -> Model | None:
    """A bundled model or a model file; None for any other source."""
    if name in bundled.MODELS:
        path = bundled.model_path(name)
        if not os.path.exists(path):
            raise Error(f"{name}: this installation lacks the model; install mmtools again, or run make")
        return Model(name, MappedSections(path))
    if not is_model_file(name):
        return None
    sections = MappedSections(name)
    sections.check_all()  # a damaged file should fail at once, not on the day another method is used
    return Model(name, sections)
