"""Readings of Chinese words. CC-CEDICT lists a word's readings in alphabetical order, so counts choose."""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

TONE_MARKS = {"1": "\u0304", "2": "\u0301", "3": "\u030c", "4": "\u0300"}
SYLLABLE = re.compile("([a-zü]+)([1-5])")
MARKED_VOWEL = re.compile("[ae]|o(?=u)|[iouü](?![aeiouü])|^[mn](?=g?$)")
NAMES = ("nr", "ns", "nt")
# Characters that mean one thing alone and another in longer words, by the first letter of their tag.
READINGS_ALONE = {
    "q": "只 zhi1 行 hang2 种 zhong3 处 chu4 间 jian1 场 "
    "chang3 发 fa1 打 da2 卷 juan4 重 chong2 担 dan4 曲 qu3",
    "v": "得 de2 还 huan2 教 jiao1 干 gan4 种 zhong4 数 shu3 "
    "为 wei2 长 zhang3 了 liao3 着 zhao2 倒 dao3 弹 tan2"
    " 背 bei1 量 liang2 中 zhong4 行 xing2 当 dang1 没 mei2 好 hao4 应 ying1 差 cha4 把 ba3 地 di4 都 dou1",
    "d": "还 hai2 都 dou1 只 zhi3 更 geng4 重 chong2 倒 dao4 曾 ceng2 将 jiang1 正 zheng4 相 xiang1 便 bian4",
    "n": "佛 fo2 行 hang2 地 di4 头 tou2 血 xue4 角 jiao3 片 pian4 觉 jiao4 数 shu4 背 bei4 处 chu4",
    "a": "长 chang2 差 cha4 干 gan1 空 kong1 行 xing2 少 shao3 薄 bao2 重 zhong4",
    "p": "将 jiang1 为 wei4 给 gei3 朝 chao2 与 yu3",
    "r": "哪 na3 谁 shei2",
    "m": "几 ji3",
}
# Characters that are read otherwise as a surname, where CC-CEDICT has several names for them.
SURNAMES = (
    "翟 zhai2 单 shan4 任 ren2 曾 zeng1 解 xie4 区 ou1 仇 qiu2 "
    "查 zha1 朴 piao2 乐 yue4 盖 ge3 缪 miao4 覃 qin2 召 shao4"
)


def with_tone_mark(syllable: str) -> str:
    """yin2 is yín. What is no syllable, such as a Latin letter, stays."""
    match = SYLLABLE.fullmatch(syllable)
    if not match:
        return syllable
    marked = MARKED_VOWEL.sub(lambda vowel: vowel[0] + TONE_MARKS.get(match[2], ""), match[1], count=1)
    return unicodedata.normalize("NFC", marked)


def spelled(syllables: list[str]) -> str:
    """With an apostrophe where a syllable could be taken for the end of the one before: xī'ān."""
    is_pinyin = [bool(SYLLABLE.fullmatch(syllable)) for syllable in syllables]
    return "".join(
        "'" * (k > 0 and is_pinyin[k - 1] and is_pinyin[k] and syllable[0] in "aoe")
        + with_tone_mark(syllable)
        for k, syllable in enumerate(syllables)
    )


class Pinyin:
    """`tag_counts` has, for each word of a corpus, how often it had each tag."""

    def __init__(self, cedict_rows: Iterable[list[str]], tag_counts: Mapping[str, Counter[str]]) -> None:
        self._readings: dict[str, list[tuple[bool, list[str]]]] = defaultdict(list)
        for word, _, pinyin in cedict_rows:
            syllables = [s for s in pinyin.lower().replace("u:", "ü").split() if s not in ",·"]
            self._readings[word].append((pinyin[:1].isupper(), syllables))
        self._weights: dict[tuple[str, str, str], float] = defaultdict(float)
        for word, readings in self._readings.items():
            syllables = readings[0][1]
            if len(word) > 1 and len(syllables) == len(word) and all(r[1] == syllables for r in readings):
                tags = tag_counts.get(word) or Counter()
                for character, syllable in zip(word, syllables, strict=True):
                    self._weights[character, syllable, ""] += 0.1 + math.log1p(tags.total())
                    for tag, count in tags.most_common(1):
                        self._weights[character, syllable, tag[0]] += math.log1p(count)
        self._surnames = dict(zip(SURNAMES.split()[::2], SURNAMES.split()[1::2], strict=True))
        self._alone = {
            (character, letter): syllable
            for letter, text in READINGS_ALONE.items()
            for character, syllable in zip(text.split()[::2], text.split()[1::2], strict=True)
        }

    def is_listed(self, word: str) -> bool:
        return word in self._readings

    def _listed(self, word: str, tag: str) -> list[str]:
        if tag == "nr" and word in self._surnames:
            return [self._surnames[word]]
        if (word, tag[:1]) in self._alone and tag not in NAMES:
            return [self._alone[word, tag[0]]]

        def fitness(reading: tuple[bool, list[str]]) -> tuple[bool, bool, float]:
            is_name, syllables = reading
            # The neutral tone marks a particle, and the everyday sense of a longer word.
            wants_neutral = len(word) > 1 or tag[:1] in ("u", "y")
            weight = sum(
                math.log1p(self._weights.get((*pair, tag[:1]), 0) + 0.2 * self._weights.get((*pair, ""), 0))
                for pair in zip(word, syllables, strict=False)
            )
            return is_name == (tag in NAMES), syllables[-1].endswith("5") == wants_neutral, weight

        return max((reading for reading in self._readings[word] if reading[1]), key=fitness, default=(0, []))[
            1
        ]

    def syllables(self, word: str, tag: str) -> list[str]:
        """A word that is not listed is read as the longest listed words in it. Empty if none is."""
        syllables, start, is_any_listed = [], 0, False
        while start < len(word):
            end = next((end for end in range(len(word), start, -1) if word[start:end] in self._readings), 0)
            own_tag = tag if end - start == len(word) or (tag == "nr" and start == 0) else ""
            if not own_tag and start == 0 and tag[:1] == "v" and (word[:end], "d") in self._alone:
                own_tag = "d"  # an adverb before a verb, as in 重写
            if (
                not own_tag
                and start
                and end == len(word)
                and word[start:] in ("着", "了", "过")
                and tag[:1] in "vpd"
            ):
                own_tag = "u"  # a particle after a verb, as in 看着
            syllables += self._listed(word[start:end], own_tag) if end else [word[start].lower()]
            start, is_any_listed = end or start + 1, is_any_listed or end > 0
        return syllables * is_any_listed
