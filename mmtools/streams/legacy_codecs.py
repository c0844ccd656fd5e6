"""Decoders that follow the WHATWG Encoding Standard, since that is what the names mean in real files.

Each is Python's nearest codec, with the codes that it lacks and the few that it reads otherwise.
"""

import codecs
import functools
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from mmtools.errors import UsageError

Missing = Callable[[bytes], tuple[str, int] | None]  # from the bytes at a fault to a character and its size

# Python's own names for these mean the same as the standard's.
STANDARD_NAMES = {
    "shift_jis": "shift_jis", "cp932": "shift_jis", "euc_jp": "euc-jp", "iso2022_jp": "iso-2022-jp",
    "gb2312": "gb18030", "gbk": "gb18030", "gb18030": "gb18030", "big5": "big5",
}  # fmt: skip
JIS_TO_WINDOWS = dict(zip("〜‖−¢£¬", "～∥－￠￡￢", strict=True))
# The codes to which GB 18030-2000 gave private characters, and their characters now.
GB18030_CODES = "a3a0 a8bc 8135f437 a6d9 a6da a6db a6dc a6dd a6de a6df a6ec a6ed a6f3 fe59 fe61 fe66 fe67 fe6d fe7e fe90 fea0"  # noqa: E501
GB18030_CHARACTERS = "\u3000ḿ\ue7c7︐︒︑︓︔︕︖︗︘︙龴龵龶龷龸龹龺龻"
BIG5_SYMBOL_CODES = "a145 a14e a1c2 a1e3 a1f2 a1f3 a244 a246 a247"  # the standard reads them as Windows does
BIG5_PAIR = re.compile(rb"[\x81-\xfe][\x40-\xfe]")
# Python reads these two as it does two others, so they take unassigned codes on their way through it.
BIG5_SLASHES = {b"\xa2\x41": b"\x81\x41", b"\xa2\x42": b"\x81\x42"}


def _decoded(code: bytes, codec: str) -> tuple[str, int] | None:
    try:
        return code.decode(codec), len(code)
    except UnicodeDecodeError:
        return None


def _missing_in_euc_jp(rest: bytes) -> tuple[str, int] | None:
    """NEC's and IBM's rows as Shift_JIS has them, and where those have nothing, JIS X 0213."""
    if rest[0] == 0x8F:
        return _decoded(rest[:3], "euc_jis_2004") if rest[1:2] < b"\xf3" else None
    if len(rest) < 2 or not all(0xA1 <= byte <= 0xFE for byte in rest[:2]):
        return None
    lead, trail = divmod((rest[0] - 0xA1) * 94 + rest[1] - 0xA1, 188)
    shifted = bytes([lead + (0x81 if lead < 0x1F else 0xC1), trail + (0x40 if trail < 0x3F else 0x41)])
    return _decoded(shifted, "cp932") or _decoded(rest[:2], "euc_jis_2004")


def _missing_in_iso_2022_jp(rest: bytes) -> tuple[str, int] | None:
    is_pair = all(0x21 <= byte <= 0x7E for byte in rest[:2])
    return _missing_in_euc_jp(bytes(byte | 0x80 for byte in rest[:2])) if is_pair else None


@functools.cache
def _big5_additions() -> dict[bytes, str]:
    lines = Path(__file__).with_name("big5-additions.tsv").read_text("utf-8").splitlines()
    additions = {bytes.fromhex(line[:4]): line[5:] for line in lines if line[0] != "#"}
    return additions | {stand_in: code.decode("cp950") for code, stand_in in BIG5_SLASHES.items()}


def _missing_in_big5(rest: bytes) -> tuple[str, int] | None:
    character = _big5_additions().get(rest[:2])
    return (character, 2) if character else None


def _with_big5_slashes_moved(data: bytes) -> bytes:
    if not any(code in data for code in BIG5_SLASHES):
        return data
    return BIG5_PAIR.sub(lambda pair: BIG5_SLASHES.get(pair[0], pair[0]), data)


class Recipe(NamedTuple):
    """How one of Python's codecs is brought to the standard."""

    codec: str
    missing: Missing = lambda _: None
    corrections: Mapping[str, str] = {}
    prepare: Callable[[bytes], bytes] = bytes


RECIPES = {
    "shift_jis": Recipe("cp932"),
    "euc-jp": Recipe(
        "euc_jp", _missing_in_euc_jp, JIS_TO_WINDOWS, lambda data: data.replace(b"\x8f\xa2\xb7", b"\xa1\xc1")
    ),
    "iso-2022-jp": Recipe("iso2022_jp_ext", _missing_in_iso_2022_jp, JIS_TO_WINDOWS),
    "gb18030": Recipe(
        "gb18030",
        lambda rest: ("€", 1) if rest[0] == 0x80 else None,
        dict(zip(bytes.fromhex(GB18030_CODES).decode("gb18030"), GB18030_CHARACTERS, strict=True)),
    ),
    "big5": Recipe(
        "big5hkscs",
        _missing_in_big5,
        dict(
            zip(
                *(bytes.fromhex(BIG5_SYMBOL_CODES).decode(codec) for codec in ("big5hkscs", "cp950")),
                strict=True,
            )
        ),
        _with_big5_slashes_moved,
    ),
}


def encoding_named(label: str) -> str:
    """A key of RECIPES, or else the name of one of Python's codecs."""
    import webencodings

    standard = webencodings.lookup(label)
    is_standard = standard and standard.name not in (
        "replacement",
        "x-user-defined",
        "iso-2022-kr",
        "hz-gb-2312",
    )
    name = standard.codec_info.name if is_standard else label
    try:
        b"\n\n\n\n".decode(name, "ignore")  # refuses codecs that are not for text, too
    except (LookupError, ValueError):
        raise UsageError(
            f"unknown encoding {label!r}; try utf-8, shift_jis, euc-jp, gb18030 or big5"
        ) from None
    codec = codecs.lookup(name).name
    unicode_names = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}
    return (
        standard.name
        if is_standard and standard.name in RECIPES
        else (STANDARD_NAMES | unicode_names).get(codec, codec)
    )


def _control_character(rest: bytes) -> tuple[str, int] | None:
    """The standard fills the holes in Windows' code pages with these."""
    return (chr(rest[0]), 1) if 0x80 <= rest[0] < 0xA0 else None


class LegacyDecoder:
    """Decodes one file, piece by piece. Invalid bytes become lone surrogates, or follow `errors`."""

    def __init__(self, encoding: str, errors: str = "surrogateescape") -> None:
        is_windows = encoding.startswith(("cp125", "cp874"))
        self._recipe = RECIPES.get(encoding) or (
            Recipe(encoding, _control_character) if is_windows else Recipe(encoding)
        )
        missing, give_up = self._recipe.missing, codecs.lookup_error(errors)

        def handle(error: Any) -> Any:
            found = missing(error.object[error.start : error.start + 3])
            return (found[0], error.start + found[1]) if found else give_up(error)

        handler = f"mmtools {encoding} {errors}"
        codecs.register_error(handler, handle)
        self._decoder = codecs.getincrementaldecoder(self._recipe.codec)(handler)
        self._to_correct = re.compile("|".join(self._recipe.corrections))

    def decode(self, data: bytes) -> str:
        """A character that the end of the data clips is held back."""
        text, corrections = self._decoder.decode(self._recipe.prepare(data)), self._recipe.corrections
        return self._to_correct.sub(lambda found: corrections[found[0]], text) if corrections else text
