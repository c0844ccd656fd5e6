"""MeCab's templates for output, and the formats that are written in them."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from mmtools.errors import UsageError
from mmtools.formats.layout import Layout
from mmtools.kernel.formats.base import Writer
from mmtools.kernel.formats.templates import FIELD_LIMIT, MACROS, TemplateWriter
from mmtools.kernel.methods.lattice.dictionary import Dictionary
from mmtools.streams.encodings import to_bytes
from mmtools.tagsets import NO_FIELD, TagsetKind

Step = tuple[str, bytes]  # one of the kernel's macros, and its text

PIECE = re.compile(r"(?s)\\.?|%(?:f|F\\?.)\[[0-9,]*\]|%\{\w+\}|%(?:ph|p)?.?|[^%\\]+")
ESCAPES = dict(zip("0abtnvfrs\\", "\0\a\b\t\n\v\f\r \\", strict=True))
SYNONYMS = {"c": "pw"}
CONSTANTS = {"%": "%", "pb": "*"}  # only the best path is written
OF_TEXT_ALONE = ("", "m", "M", "pS", "S", "L", "ps", "pe", "pl", "pL")
NO_TAGSET = TagsetKind("", 0)


class Templates(NamedTuple):
    """For a known word, an unknown one, and the start and the end of a sentence."""

    node: str = r"%m\t%H\n"
    unknown: str = r"%m\t%H\n"
    start: str = ""
    end: str = r"EOS\n"

    @property
    def macros(self) -> set[str]:
        """Those that they use. Raises an error if one is faulty."""
        return {macro for template in self for macro, _ in _steps(template, NO_TAGSET)}

    @property
    def needs_tags(self) -> bool:
        """Do they show more than the text?"""
        return self.node != self.unknown or not self.macros.issubset(OF_TEXT_ALONE)

    @property
    def blank(self) -> bytes:
        """What stands for a sentence that could not be read."""
        steps = _steps(self.start + self.end, NO_TAGSET)
        return b"".join(text for macro, text in steps if not macro) or b"\n"


# The name of each in a dicrc, before -format-NAME, and as an option.
SETTING_NAMES = Templates("node", "unk", "bos", "eos")
WAKATI = Templates("%m ", "%m ", end=r"\n")
IPADIC_FORMATS = {
    "yomi": Templates("%pS%f[7]", "%M", end=r"\n"),
    "simple": Templates(r"%m\t%F-[0,1,2,3]\n", ""),
    **{
        name: Templates(
            word + r"\t%f[7]\t%f[6]\t%F-[0,1,2,3]\t%f[4]\t%f[5]\n", word + r"\t%m\t%m\t%F-[0,1,2,3]\t\t\n"
        )
        for name, word in (("chasen", "%m"), ("chasen2", "%M"))
    },
}


def format_in(settings: Mapping[str, str], name: str) -> Templates | None:
    """The one that a dicrc defines under this name."""
    templates = Templates(*(settings.get(f"{part}-format-{name}", "") for part in SETTING_NAMES))
    return templates if templates.node else None


def format_for(kind: TagsetKind, name: str) -> Templates | None:
    """chasen and yomi for any Japanese tagset. With IPADIC they write what its own formats do."""
    tags = r"%F-[0,1]\t%f[2]\t%f[3]" if kind.name == "jumandic" else r"%F-[0,1,2,3]\t%f[4]\t%f[5]"
    chasen, yomi = r"%m\t%{reading}\t%{lemma}\t" + tags + r"\n", "%pS%{reading}"
    formats = {"chasen": Templates(chasen, chasen), "yomi": Templates(yomi, yomi, end=r"\n")}
    return formats.get(name) if kind.lemma_field != NO_FIELD else None


def _faulty(template: str, cause: str, advice: str) -> UsageError:
    return UsageError(f"the template '{template}' {cause}; {advice}")


def _unescaped(piece: str, template: str) -> str:
    if piece[0] == "\\" and piece[1:] not in ESCAPES:
        raise _faulty(template, f"has the unknown escape {piece}", r"for a backslash, write \\")
    return ESCAPES[piece[1]] if piece[0] == "\\" else piece


def _step(piece: str, template: str, kind: TagsetKind) -> Step:
    name = piece[1:]
    if piece[0] != "%" or name in CONSTANTS:
        return "", to_bytes(CONSTANTS[name] if piece[0] == "%" else _unescaped(piece, template))
    if name.endswith("]") and "[" in name:
        head, _, listed = name[:-1].rpartition("[")
        separator = to_bytes("\t" if head == "f" else _unescaped(head[1:], template))
        numbers = [int(number[:9] or 0) for number in listed.split(",")]
        if len(separator) > 1 or max(numbers) >= FIELD_LIMIT:
            raise _faulty(
                template, f"has {piece}", f"give a separator in ASCII, and fields below {FIELD_LIMIT}"
            )
        return "F", separator + bytes(numbers)
    if name in ("{lemma}", "{reading}"):
        field = kind.lemma_field if name == "{lemma}" else kind.reading_field
        return name, bytes([name == "{reading}" and kind.name == "jumandic", min(field, FIELD_LIMIT)])
    if SYNONYMS.get(name, name) not in MACROS or name in ("", "F"):
        offered = " ".join(f"%{macro}" for macro in MACROS if macro not in ("", "F"))
        raise _faulty(template, f"has {piece}, which is not offered", f"use %f[N], %F-[N,M], %%, {offered}")
    return SYNONYMS.get(name, name), b""


def _steps(template: str, kind: TagsetKind) -> list[Step]:
    return [_step(piece, template, kind) for piece in PIECE.findall(template)]


def template_writer(
    templates: Templates, dictionary: Dictionary | None, kind: TagsetKind, edge_features: str
) -> TemplateWriter:
    """`edge_features` are those of a sentence's start and end. A dictionary is needed only for tags."""
    macros = templates.macros
    if macros & {"{lemma}", "{reading}"} and kind.lemma_field == NO_FIELD:
        raise UsageError("%{lemma} and %{reading} need the features of IPADIC, jumandic or UniDic; use %f[N]")
    if dictionary and (
        ("h" in macros and not dictionary.has_pos_ids)
        or (macros & {"phl", "phr"} and not dictionary.has_mecab_ids)
    ):
        advice = "give -m the folder of the compiled dictionary"
        raise UsageError(f"this model lacks MeCab's ids for %h, %phl and %phr; {advice}")
    programs = [_steps(template, kind) for template in templates]
    return TemplateWriter(programs, dictionary, to_bytes(edge_features))


def edge_features_in(settings: Mapping[str, str], kind: TagsetKind) -> str:
    """Those of a dicrc, or else the usual ones."""
    return settings.get("bos-feature") or "BOS/EOS" + ",*" * (kind.width - 1)


def writer(layout: Layout) -> Writer:
    """The command has made it, since it depends on the model."""
    assert layout.template_writer
    return layout.template_writer
