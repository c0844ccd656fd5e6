"""A compiled model: named sections of bytes, from a file or from the builder."""

import os

from mmtools import bundled
from mmtools.errors import Error
from mmtools.kernel.trie.trie import Trie
from mmtools.lean import TYPE_CHECKING, Mapping
from mmtools.model.container import MappedSections, Section, damaged, is_model_file
from mmtools.model.lexicon import CUT, TRIE_PARTS, Lexicon
from mmtools.streams.encodings import to_text

if TYPE_CHECKING:
    from mmtools.kernel.methods.lattice.dictionary import Dictionary

ADDED_SECTION = "added-entries"
LEXICON_SECTION = "lexicon.front-coded"
COMMON_WORDS_SECTION = "lattice.common-words"


def aliases_in(sections: Mapping[str, Section]) -> dict[int, int]:
    """For each variant character, the one that it is read as."""
    pairs = to_text(bytes(sections.get("variants", b"")))
    return dict(zip(map(ord, pairs[::2]), map(ord, pairs[1::2]), strict=False))


class _CheckedByKernel:
    def __init__(self, name: str) -> None:
        self._name = name

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if isinstance(error, ValueError) and not isinstance(error, Error):
            raise damaged(self._name, str(error)) from None


class Model:
    """Sections by name, with the facts that describe them."""

    folder: str | None = None  # of a MeCab dictionary that is read in place
    dictionary: "Dictionary | None" = None  # once it is open

    def __init__(self, name: str, sections: Mapping[str, Section], lexicon: Lexicon | None = None) -> None:
        self._lexicon = lexicon  # of a model that is still being built
        self.name = name
        self.sections = sections
        self.linked: dict[str, Model] = {}  # the holders of its dictionaries, once they are open
        self.is_trusted = isinstance(sections, MappedSections) and sections.is_trusted
        facts = [line.partition("\t")[::2] for line in self.text_lines("facts")]
        self.credits = [value for key, value in facts if key == "credit"]
        self._facts = dict(facts)
        self.default_method = self._facts.get("method", "forward")

    @property
    def holds_dictionary(self) -> bool:
        """Has it a MeCab dictionary of its own?"""
        return bool(self.folder) or "lattice.tokens" in self.sections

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
            return Trie(*(self.section(f"{name}.{part}") for part in TRIE_PARTS), is_trusted=self.is_trusted)

    def checked_by_kernel(self) -> _CheckedByKernel:
        """A context for the kernel, which raises ValueError for sections that do not fit together."""
        return _CheckedByKernel(self.name)

    def _entry_lines(self) -> list[str]:
        if LEXICON_SECTION not in self.sections:
            return self.text_lines("lexicon")  # format 1 has the lines as they are
        from mmtools.kernel.core.front_coding import front_decoded

        with self.checked_by_kernel():
            return to_text(front_decoded(self.sections[LEXICON_SECTION])).split("\n")[:-1]

    def lexicon(self) -> Lexicon:
        """Its section has a line for each entry: a word, a word, a space and a count, or a rule's words."""
        if self._lexicon is not None:
            return self._lexicon
        lexicon = Lexicon()
        for line in self._entry_lines():
            spelling, _, count = line.partition(" ")
            characters = spelling.replace(CUT, "")
            if not characters or (count and not (count.isascii() and count.isdigit() and len(count) < 30)):
                raise damaged(self.name, "its lexicon has a faulty line")
            lexicon.entries[characters] = spelling if CUT in spelling else int(count or 0)
        return lexicon


class FolderModel(Model):
    """A compiled MeCab dictionary, for the lattice and for tags."""

    def __init__(self, folder: str) -> None:
        super().__init__(folder, {"facts": b"method\tlattice\n"})
        self.folder = folder


def open_bundled(name: str) -> Model:
    """A model or a dictionary."""
    path = bundled.model_path(name)
    if not os.path.exists(path):
        raise Error(f"{name}: this installation lacks the model; install mmtools again, or run make")
    return Model(name, MappedSections(path, is_trusted=True))


def _open_unidic() -> Model:
    from mmtools.model.in_place import installed_unidic

    return FolderModel(installed_unidic())


def has_tags(model: Model) -> bool:
    """Does it hold or name a dictionary?"""
    return "links.tags" in model.sections or model.holds_dictionary


def takes_unidic(model: Model) -> bool:
    """Do its tags come from the user's UniDic?"""
    return not model.holds_dictionary and model.sections.get("links.tags") == bundled.UNIDIC.encode()


def shares_dictionary(model: Model) -> bool:
    """Do its tags come from the dictionary of its lattice?"""
    return model.holds_dictionary or model.sections.get("links.tags") == model.sections.get("links.lattice")


def with_dictionary(model: Model, use: str) -> Model | None:
    """What holds this model's dictionary for `tags` or the `lattice`: itself, or one that it names."""
    if model.holds_dictionary:
        return model
    if f"links.{use}" not in model.sections:
        return None
    name = to_text(bytes(model.sections[f"links.{use}"]))
    if name not in (*bundled.DICTIONARIES, bundled.UNIDIC):
        raise Error(f"{model.name}: this release lacks its dictionary {name!r}; upgrade mmtools")
    if name not in model.linked:
        model.linked[name] = _open_unidic() if name == bundled.UNIDIC else open_bundled(name)
    return model.linked[name]


def open_compiled(name: str) -> Model | None:
    """A bundled model or a model file; None for any other source."""
    if name in bundled.MODELS:
        return open_bundled(name)
    if not is_model_file(name):
        return None
    sections = MappedSections(name)
    sections.check_all()  # a damaged file should fail at once, not on the day another method is used
    return Model(name, sections)
