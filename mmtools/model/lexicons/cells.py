"""What a cell of a lexicon's row holds, judged by its looks."""

import math
import re

from mmtools.streams.white_space import BLANKS, WHITE_SPACE

FORMATTED_COUNT = re.compile(r"([0-9]{1,3}(,[0-9]{3})+|[0-9]+)(\.[0-9]+)?([eE]\+[0-9]{1,2})?")
WEIGHT = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?"
HAN = "[\u3400-\u9fff]"
CJK = "[\u3041-\u9fff]"
KANA_READING = "[ぁ-ゖァ-ヺｦ-ﾟ][ぁ-ゖァ-ーｦ-ﾟ ]*"
SYLLABLE = "(?:[zcs]h|[bpmfdtnlgkhjqxrzcsyw])?[aeiouvüāáǎàēéěèīíǐìōóǒòūúǔùǖǘǚǜ]{1,3}(?:ng?|r)?[1-5]?"
JIEBA_TAG = "[a-z]|[abdmnrtvz]g|a[dn]|df|mq|n[rstwz]|nrt|nrfg|r[rz]|u[djlvzg]|v[dinq]|eng|[A-Z]{3}"
JAPANESE_TAG = r"\w*(?:詞|人名|地名|組織|サ変|記号|短縮よみ|顔文字)[-\w,*]*|[姓名]"
TO_KATAKANA = {point: point + 0x60 for point in range(ord("ぁ"), ord("ゖ") + 1)}


def count_in(field: str) -> int | None:
    """Also as a spreadsheet writes one: 5.0, 1,200 or 1.2E+03."""
    if field.isdecimal():
        return int(field) if len(field) < 19 else None
    number = float(field.replace(",", "")) if FORMATTED_COUNT.fullmatch(field) else math.inf
    return int(number) if number < 1e18 and number.is_integer() else None


def is_count(field: str) -> bool:
    """Is the field a whole number?"""
    return count_in(field) is not None


def squeezed(text: str) -> str:
    """Without white space."""
    return WHITE_SPACE.sub("", text)


def unquoted(field: str) -> str:
    """Without a spreadsheet's quotes and the blanks around them."""
    field = field.strip(BLANKS)
    if len(field) > 1 and field[0] == '"' == field[-1] and '"' not in field[1:-1].replace('""', ""):
        return field[1:-1].replace('""', '"').strip(BLANKS)
    return field


def is_weight(cell: str) -> bool:
    """Is it a number of any kind?"""
    return bool(re.fullmatch(WEIGHT, cell)) and len(cell) < 30


def is_tag(cell: str) -> bool:
    """Is it plainly a part of speech, in Japanese or in the letters of a Chinese tag set?"""
    return bool(re.fullmatch(f"{JAPANESE_TAG}|{JIEBA_TAG}|[A-Z]{{2,5}}|[名动形容副]+词", cell))


def is_reading(cell: str, word: str) -> bool:
    """Kana, or as many syllables of pinyin as the word has Han characters."""
    if re.fullmatch(KANA_READING, cell):
        return True
    syllables = len(re.findall(HAN, word))
    return 0 < syllables < 16 and bool(re.fullmatch(f"(?:[' ]?{SYLLABLE}){{{syllables}}}", cell.lower()))


def echoes_kana(reading: str, word: str) -> bool:
    """Does the reading hold the word's own kana, of which there are at least two?"""
    runs = re.findall("[ァ-ー]+", word.translate(TO_KATAKANA))
    return len("".join(runs)) > 1 and all(run in reading.translate(TO_KATAKANA) for run in runs)
