"""Gathers sources, later ones winning, and compiles them into a model's sections."""

import importlib
import os
from typing import NamedTuple

from mmtools.errors import Error
from mmtools.model.container import Section
from mmtools.model.dialects import WHITE_SPACE, read_lexicon
from mmtools.model.lexicon import Lexicon, scaled_log, trie_sections
from mmtools.model.model import Model, aliases_in, open_compiled
from mmtools.model.parts import TextSource
from mmtools.report import counted
from mmtools.streams.descriptors import display_name
from mmtools.streams.encodings import InputOptions, to_bytes
from mmtools.streams.lines import read_lines


class PartKind(NamedTuple):
    module: str  # has compile_part(source, sections, reporter), which returns new sections
    method: str | None  # becomes the model's default


PART_KINDS: dict[str, PartKind] = {}


def _text_section(lines: list[str]) -> bytes:
    return to_bytes("\n".join([*lines, ""]))


class ModelBuilder:
    def __init__(self, options: InputOptions, dialect: str | None = None, method: str | None = None) -> None:
        self._options = options
        self._dialect = dialect
        self._chosen_method = method
        self._method = "forward"
        self._sections: dict[str, Section] = {}
        self._credits: list[str] = []
        self.lexicon = Lexicon()

    def add_source(self, name: str) -> None:
        if model := open_compiled(name):
            self.add_model(model)
        elif os.path.isdir(name):
            self._add_mecab_dictionary(name)
        else:
            self._add_text(TextSource(display_name(name), list(read_lines(name, self._options))))

    def add_model(self, model: Model) -> None:
        entries = model.lexicon().entries
        if self.lexicon.entries:
            for characters, value in entries.items():
                self.lexicon.add(characters, value)
        else:
            self.lexicon.entries = entries
        self._replace_parts(dict(model.sections))
        self._credits += model.credits
        self._method = model.default_method

    def _replace_parts(self, sections: dict[str, Section]) -> None:
        """A part, named before the dot, is replaced whole: its sections fit only each other."""
        parts = {name.partition(".")[0] for name in sections}
        kept = {name: data for name, data in self._sections.items() if name.partition(".")[0] not in parts}
        self._sections = kept | sections

    def _add_mecab_dictionary(self, folder: str) -> None:
        from mmtools.model.mecab_source import read_words

        for word in read_words(folder, self._options):
            self.lexicon.add(word)

    def _add_text(self, source: TextSource) -> None:
        self._credits += source.credits()
        kind = source.kind()
        if kind is None:
            read_lexicon(self.lexicon, source.name, source.lines, self._dialect, self._options.reporter)
            return
        if kind not in PART_KINDS:
            raise Error(f"{source.name}:1: this release knows no source of {kind}; upgrade mmtools")
        module = importlib.import_module(f"mmtools.model.{PART_KINDS[kind].module}")
        self._sections |= module.compile_part(source, self._sections, self._options.reporter)
        self._method = PART_KINDS[kind].method or self._method

    def _leave_out_spaced_entries(self) -> None:
        spaced = list(filter(WHITE_SPACE.search, self.lexicon.entries))
        for characters in spaced:
            del self.lexicon.entries[characters]
        if spaced:
            examples = ", ".join(map(repr, spaced[:3]))
            entries = counted(len(spaced), "entry", "entries")
            self._options.reporter.say(f"left out {entries} with a space ({examples}); those match through -u")

    def compile(self) -> dict[str, Section]:
        self._leave_out_spaced_entries()
        spellings = self.lexicon.spellings()
        counts = [value if isinstance(value, int) else 0 for value in self.lexicon.entries.values()]
        word_count = sum(1 for _ in self.lexicon.words())
        facts = {
            "method": self._chosen_method or self._method,
            "words": word_count,
            "rules": len(spellings) - word_count,
            "total count": sum(counts) or word_count,
        }
        fact_lines = [f"{key}\t{value}" for key, value in facts.items()]
        fact_lines += [f"credit\t{credit}" for credit in dict.fromkeys(self._credits)]
        entry_lines = [f"{word} {count}" if count else word for word, count in zip(spellings, counts, strict=True)]
        values = (1 + scaled_log(count) if count else 1 for count in counts)
        return {
            **self._sections,
            "facts": _text_section(fact_lines),
            "lexicon": _text_section(entry_lines),
            **trie_sections("trie", spellings, values, self.lexicon.heats(), aliases_in(self._sections)),
        }
