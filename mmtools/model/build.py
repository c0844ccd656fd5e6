"""Gathers sources, later ones winning, and compiles them into a model's sections."""

import functools
import importlib
import os
from collections.abc import Callable
from typing import NamedTuple

from mmtools.errors import Error
from mmtools.kernel.core.front_coding import front_coded
from mmtools.kernel.trie.longest import first_characters, pairs_in
from mmtools.kernel.trie.trie import Trie
from mmtools.model.added_entries import added_entries, added_section
from mmtools.model.container import Section
from mmtools.model.lexicon import CUT, OPENING, TRIE_PARTS, Lexicon, scaled_log, trie_sections
from mmtools.model.lexicons.compiled_user import add_compiled_dictionary
from mmtools.model.lexicons.reader import LexiconReader
from mmtools.model.mecab_files import is_compiled_dictionary
from mmtools.model.model import ADDED_SECTION, LEXICON_SECTION, Model, aliases_in, open_compiled
from mmtools.model.parts.text_source import TextSource
from mmtools.model.word_counts import bound_characters, pooled_counts
from mmtools.report import Reporter, counted
from mmtools.streams.descriptors import display_name
from mmtools.streams.encodings import InputOptions, lines_to_bytes
from mmtools.streams.lines import read_lines
from mmtools.streams.white_space import WHITE_SPACE


class PartKind(NamedTuple):
    """A row of the table of text sources."""

    compiler: (
        str  # module:function, which takes the source, the model so far and a reporter, and returns sections
    )
    method: str | None  # becomes the model's default


PART_KINDS = {
    "gap weights": PartKind("gap_weights:compile_gap_weights", "gap"),
    "ngram weights": PartKind("ngram_weights:compile_ngram_weights", "ngram"),
    "variants": PartKind("variants:compile_variants", None),
    "inflections": PartKind("inflections:compile_table", None),
    "stems": PartKind("inflections:compile_stems", "unigram"),
    "affixes": PartKind("affixes:compile_affixes", None),
    "dictionary": PartKind("dictionary_text:compile_dictionary", "lattice"),
    "counters": PartKind("counters:compile_counters", None),
    "tag weights": PartKind("tag_weights:compile_tag_weights", None),
    "compound readings": PartKind("compound_readings:compile_compound_readings", None),
    "links": PartKind("links:compile_links", None),
    "strings": PartKind("strings:compile_strings", "lattice"),
}


def counted_sections(
    lexicon: Lexicon, method: str, aliases: dict[int, int], white_space: dict[int, int] | None = None
) -> dict[str, bytes]:
    """The facts and the trie: all that a method needs which reads only the lexicon."""
    spellings, counts = lexicon.spellings(), lexicon.counts()
    word_count = len(counts) - lexicon.rule_count()
    frequencies = lexicon.frequencies() if word_count < len(counts) else map((0.01).__add__, counts)
    facts = {
        "method": method,
        "words": word_count,
        "rules": len(spellings) - word_count,
        "total count": sum(counts) or word_count,
    }
    value_of = functools.cache(lambda count: 1 + scaled_log(count))
    values = map(value_of, pooled_counts(spellings, counts, aliases))
    return {
        "facts": lines_to_bytes(f"{key}\t{value}" for key, value in facts.items()),
        **trie_sections(
            "trie",
            spellings,
            values,
            frequencies,
            aliases | (white_space or {}),
            aligns_firsts=method == "forward" or (method == "ngram" and word_count < len(counts)),
        ),
    }


class ModelBuilder:
    """Takes sources one by one, and then compiles them."""

    def __init__(self, options: InputOptions, dialect: str | None = None, method: str | None = None) -> None:
        self._options = options
        self._dialect = dialect
        self._chosen_method = method
        self._method = "forward"
        self._sections: dict[str, Section] = {}
        self._credits: list[str] = []
        self._added = Lexicon()
        self.lexicon = Lexicon()

    def add_source(self, name: str) -> None:
        """A bundled name, a model file, a MeCab dictionary's folder or a text file."""
        if model := open_compiled(name):
            self.add_model(model)
        elif is_compiled_dictionary(name):
            self._read_entries(
                lambda lexicon, reporter: add_compiled_dictionary(
                    lexicon, name, self._options._replace(reporter=reporter)
                )
            )
        elif os.path.isdir(name):
            self._add_mecab_dictionary(name)
        else:
            self._add_text(TextSource(display_name(name), list(read_lines(name, self._options))))

    def add_model(self, model: Model) -> None:
        """Take over its entries, its other sections and its default method."""
        entries = model.lexicon().entries
        if self.lexicon.entries:
            for characters, value in entries.items():
                self.lexicon.add(characters, value)
        else:
            self.lexicon.entries = entries
        self._replace_parts(dict(model.sections))
        self._added.update(added_entries(model))
        self._credits += model.credits
        self._method = model.default_method

    def _replace_parts(self, sections: dict[str, Section]) -> None:
        """A part, named before the dot, is replaced whole: its sections fit only each other."""
        parts = {name.partition(".")[0] for name in sections}
        if "lattice" in parts:  # the weights are for the entries of one dictionary
            parts.add("tag-weights")
        kept = {name: data for name, data in self._sections.items() if name.partition(".")[0] not in parts}
        self._sections = kept | sections

    def _add_mecab_dictionary(self, folder: str) -> None:
        from mmtools.model.mecab.lattice import compile_lattice, read_mecab, with_busy_ids_first

        keep_whole = self._chosen_method == "lattice"
        dictionary = read_mecab(folder, self._options, keep_whole)
        # A word with a space is the lattice's alone, and nothing that the user could fix.
        for entry in dictionary.entries:
            if not (keep_whole and WHITE_SPACE.search(entry.surface)):
                self.lexicon.add(entry.surface)
        if keep_whole:
            self._replace_parts(compile_lattice(with_busy_ids_first(dictionary))[0])

    def _read_entries(self, read: Callable[[Lexicon, Reporter], None]) -> None:
        read(self.lexicon, self._options.reporter)
        if self._sections.keys() & {"links.tags", "lattice.tokens", "ngrams.symbols"}:
            read(self._added, Reporter(quiet=True))
        # Rules correct longest matching, so where a model has that too, they choose it.
        if self._method == "ngram" and "links.join" in self._sections and self._added.rule_count():
            self._method = "forward"

    def _added_sections(self) -> dict[str, Section]:
        """The ngram method cannot see a new word in the trie, nor the tagger its tag and reading."""
        added = self._added
        if "ngrams.symbols" not in self._sections:
            added.entries = {
                word: value
                for word, value in added.entries.items()
                if word in added.tags or word in added.readings
            }
        return {ADDED_SECTION: added_section(added)} if added.entries else {}

    def _add_text(self, source: TextSource) -> None:
        self._credits += source.credits()
        kind = source.kind()
        if kind is None:
            size = len(self.lexicon.entries)
            self._read_entries(
                lambda lexicon, reporter: LexiconReader(lexicon, source.name, reporter, lambda _: 0).read(
                    source.lines, self._dialect
                )
            )
            if (self._chosen_method or self._method) == "lattice" and len(self.lexicon.entries) != size:
                advice = "give them with -u, or add them to the MeCab dictionary"
                self._options.reporter.say(
                    f"{source.name}: the lattice method does not see these entries; {advice}"
                )
            return
        if kind not in PART_KINDS:
            raise Error(f"{source.name}:1: this release knows no source of {kind}; upgrade mmtools")
        module, function = PART_KINDS[kind].compiler.split(":")
        compile_part = getattr(importlib.import_module(f"mmtools.model.parts.{module}"), function)
        so_far = Model("the sources before it", {"facts": b"", **self._sections}, self.lexicon)
        sections = compile_part(source, so_far, self._options.reporter)
        if kind == "dictionary" or "ngrams.0.direct" in sections:
            self._replace_parts(sections)
        else:
            self._sections |= sections
        self._method = PART_KINDS[kind].method or self._method

    def _leave_out_spaced_entries(self) -> None:
        spaced = list(filter(WHITE_SPACE.search, self.lexicon.entries))
        for characters in spaced:
            del self.lexicon.entries[characters]
        if spaced:
            examples = ", ".join(map(repr, spaced[:3]))
            entries = counted(len(spaced), "entry", "entries")
            self._options.reporter.say(
                f"left out {entries} with a space ({examples}); those match through -u"
            )

    def _white_space_aliases(self) -> dict[int, int]:
        """The trie reads white space as the opening mark, so no entry may have that further in."""
        if not self.lexicon.has_openings():
            return {}
        misplaced = [
            characters
            for characters, value in self.lexicon.entries.items()
            if OPENING in characters
            and (OPENING in characters[1:] or not str(value).startswith(OPENING + CUT))
        ]
        for characters in misplaced:
            del self.lexicon.entries[characters]
        if misplaced:
            entries = counted(len(misplaced), "entry", "entries")
            self._options.reporter.say(
                f"left out {entries} such as {misplaced[0]!r}; {OPENING} can only be the first word of a rule"
            )
        return dict.fromkeys(b"\n\t ", ord(OPENING))

    def compile(self) -> dict[str, Section]:
        """The sections of the model."""
        self._leave_out_spaced_entries()
        white_space = self._white_space_aliases()
        aliases = aliases_in(self._sections)
        method = self._chosen_method or self._method
        sections = counted_sections(self.lexicon, method, aliases, white_space)
        sections["facts"] += lines_to_bytes(f"credit\t{credit}" for credit in dict.fromkeys(self._credits))
        rows = zip(self.lexicon.spellings(), self.lexicon.counts(), strict=True)
        trie = Trie(*(sections[f"trie.{part}"] for part in TRIE_PARTS))
        self._sections.pop("lexicon", None)  # of a source in format 1
        return {
            **self._sections,
            **self._added_sections(),
            **sections,
            "bound-characters": bound_characters(self.lexicon, aliases),
            LEXICON_SECTION: front_coded(
                lines_to_bytes(f"{word} {count}" if count else word for word, count in rows)
            ),
            "trie.pairs": pairs_in(trie),
            "trie.firsts": first_characters(trie),
        }
