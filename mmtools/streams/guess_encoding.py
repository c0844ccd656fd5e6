"""Which encoding makes a sample read most like Japanese or Chinese.

Every national standard puts its common characters in a range of their own, so text decoded wrongly
is full of rare ones. That tells a single word apart, where general detectors need paragraphs.
"""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from mmtools.streams.legacy_codecs import LegacyDecoder

CLEAR_MARGIN = math.log(200)
COMMON_HAN, KANA, RARE, INVALID = math.log(2e-4), math.log(5e-3), math.log(1e-6), math.log(1e-8)
HALF_WIDTH_KANA = math.log(2e-3)  # one byte each, so two stand where another encoding has one character
STRAY_ASCII = math.log(3e-3)  # right after such a character, it is probably the second byte of another
WINDOWS_FAVOURITES = "①②③④⑤⑥⑦⑧⑨⑩ⅠⅡⅢⅣⅤ㈱№～－髙﨑"  # common, though JIS X 0208 lacks them
CANTONESE = (
    "佢哋喺嘅咗啲嘢嚟嗰冇咁噉咩啱攞睇搵諗嘞㗎喎吖唞畀嚿埗邨氹着裏綫"  # common in Hong Kong, and rare in Big5
)


def _in_range(character: str, codec: str, low: bytes, high: bytes) -> bool:
    return low <= character.encode(codec, "ignore") <= high


def _japanese(character: str) -> float:
    if "ぁ" <= character <= "ー" or character in "、。「」":
        return KANA
    if "｡" <= character <= "ﾟ":
        return HALF_WIDTH_KANA
    common = _in_range(character, "euc_jp", b"\xb0", b"\xcf\xff") or character in WINDOWS_FAVOURITES
    return COMMON_HAN if common or _in_range(character, "euc_jp", b"\xa1", b"\xa3\xff") else RARE


def _chinese(codec: str, symbols_end: bytes, low: bytes, high: bytes) -> Callable[[str], float]:
    def score(character: str) -> float:
        if character in "、。，":
            return KANA
        common = _in_range(character, codec, low, high) or _in_range(character, codec, b"\xa1", symbols_end)
        return COMMON_HAN if common else RARE

    return score


_simplified = _chinese("gb2312", b"\xa3\xff", b"\xb0", b"\xd7\xff")
_common_in_big5 = _chinese("big5", b"\xa2\xff", b"\xa4", b"\xc6\x7e")


def _traditional(character: str) -> float:
    return COMMON_HAN if character in CANTONESE else _common_in_big5(character)


def _any_language(character: str) -> float:
    return max(_japanese(character), _simplified(character), _traditional(character))


class LegacyEncoding(NamedTuple):
    """An encoding that can be detected, and how likely each character is in its language."""

    name: str
    codec: str
    score_character: Callable[[str], float]


CANDIDATES = [
    LegacyEncoding("CP932", "shift_jis", _japanese),
    LegacyEncoding("EUC-JP", "euc-jp", _japanese),
    LegacyEncoding("GB18030", "gb18030", _simplified),
    LegacyEncoding("Big5", "big5", _traditional),
]


def invalid_share(data: bytes) -> tuple[int, int]:
    """How many bytes are not valid UTF-8, and how many are not ASCII."""
    return len(data) - len(data.decode("utf-8", "ignore").encode()), len(data) - len(
        data.decode("ascii", "ignore")
    )


def is_mostly_utf8(data: bytes) -> bool:
    """With stray bytes, perhaps."""
    invalid, beyond_ascii = invalid_share(data)
    return invalid * 4 <= beyond_ascii


def _scores(sample: bytes, candidate: LegacyEncoding) -> list[float]:
    text = LegacyDecoder(candidate.codec, "replace").decode(sample)
    strays = [STRAY_ASCII] * len(re.findall("[｡-ﾟ][@-~]", text))
    return strays + [INVALID if c == "\ufffd" else candidate.score_character(c) for c in text if c > "\x7f"]


def likely_encodings(sample: bytes) -> list[LegacyEncoding]:
    """One clear winner, several that cannot be told apart, or none."""
    scored = []
    for candidate in CANDIDATES:
        scores = _scores(sample, candidate)
        common = sum(score > RARE and score != STRAY_ASCII for score in scores)
        if 2 * common >= len(scores) > 1 and scores.count(INVALID) * 20 <= len(scores):
            scored.append((sum(scores), candidate))
    best = max((total for total, _ in scored), default=0.0)
    return [candidate for total, candidate in scored if total > best - CLEAR_MARGIN]


def likeliest_japanese_codec(data: bytes) -> str:
    """For a file that is known to be UTF-8, CP932 or EUC-JP."""
    sample = data[:200_000]
    if is_mostly_utf8(sample):
        return "utf-8"
    return max(CANDIDATES[:2], key=lambda candidate: sum(_scores(sample[:20_000], candidate))).codec


def unmarked_utf16(head: bytes) -> str | None:
    """UTF-16 without a byte-order mark shows in its line ends and in what it decodes to."""
    sample = head[:4096]
    try:
        sample.decode()
    except UnicodeDecodeError as error:
        could_be_utf8 = error.end == len(sample) and error.reason == "unexpected end of data"
    else:
        could_be_utf8 = True
    if could_be_utf8 and sample.count(0) * 4 < len(sample):
        return None
    for codec in ("utf-16-le", "utf-16-be"):
        text = sample.decode(codec, "replace")
        usual = sum("\0" < c < "\x7f" or _any_language(c) > RARE for c in text)
        if "\n" in text and len(text) > 2 and usual >= 0.9 * len(text):
            return codec
    return None
