"""Labels raw Chinese in the standard of zh-general, by a vote of segmenters and by rule.

    python chinese_teacher.py prepare VARIANTS < text         a line for each stretch, in Simplified
    python chinese_teacher.py vote WORDS JIEBA LAC VOTES...   the words, each with its tag

LAC is the output of that voter's tagger. The other votes have white space between their words.
"""

import itertools
import re
import sys
from collections import Counter
from collections.abc import Iterator

from chinese_lists import FUNCTION_WORDS, HAN, WORD_AFTER_PLACE, Tagged, WordLists, rows_of, tagged_lines
from japanese_teacher import cut_at, cuts_of

from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines

NUMBER = r"[0-9０-９]+(?:[.,．][0-9０-９]+)*(?:[%％]|[万亿]+)?"
# These are whole, and a cut stands on either side of them, unless a listed word such as T恤 holds them.
NOT_HAN = re.compile(rf"{NUMBER}(?![0-9A-Za-z])|[0-9A-Za-z０-９Ａ-Ｚａ-ｚÀ-ÖØ-öø-ɏ]+|…+|—+|\W")
COUNTED = re.compile(
    "(第?[零〇一二两三四五六七八九十百千万亿几]+)"
    "([个名位只条件张本种次年月日天岁元米点家场座部项辆份层届批篇首台套支句块斤克号周秒倍]|公里|公斤|小时|分钟|美元|世纪)"
)
PERSON = re.compile("[一-鿿]{2,4}|[一-鿿]+(?:·[一-鿿]+)+")
TITLE = re.compile("(?:先生|女士|小姐|老师|教授|同志|医生|太太|夫人|总统|主席)$")
LONGEST_JOINED = 4  # words


def prepare(variants: str) -> Iterator[str]:
    simplified = {ord(row[0]): row[1] for row in rows_of(variants) if len(row) == 2}
    for line in read_lines("-", InputOptions()):
        yield from line.translate(simplified).split()


class Ballot:
    """The cuts of one line, as each rule in turn leaves them."""

    def __init__(self, lists: WordLists, lac: Tagged, others: list[list[str]]) -> None:
        self._lists = lists
        self.text = "".join(word for word, _ in lac)
        lac_cuts = sorted(cuts_of(word for word, _ in lac))
        self._lac_tags = dict(zip(itertools.pairwise(lac_cuts), (tag for _, tag in lac), strict=False))
        voters = [set(lac_cuts), *(cuts_of(words) for words in others if "".join(words) == self.text)]
        self._proposed = Counter(span for cuts in voters for span in itertools.pairwise(sorted(cuts)))
        votes = Counter(itertools.chain(*voters))
        self.cuts = {gap for gap, count in votes.items() if 2 * count >= len(voters)}

    def _spans(self) -> list[tuple[int, int]]:
        return list(itertools.pairwise(sorted(self.cuts)))

    def _make_word(self, start: int, end: int) -> None:
        self.cuts.difference_update(range(start, end))
        self.cuts |= {start, end}

    def set_other_scripts_apart(self) -> None:
        for match in NOT_HAN.finditer(self.text):
            self._make_word(*match.span())

    def _is_one_word(self, start: int, end: int, pieces: list[str]) -> bool:
        word, lists, proposals = self.text[start:end], self._lists, self._proposed[start, end]
        if word in lists.places or word in lists.idioms:
            return len(word) > 2 or proposals > 0
        if word not in lists.dictionary:
            is_place = self._lac_tags.get((start, end)) == "LOC"
            return is_place and len(pieces) == 2 and pieces[1] in "省市县区镇乡村州"
        if not HAN.fullmatch(word):
            return bool(HAN.search(word)) and word.isalpha()
        if len(word) == 2:
            return proposals >= 2 or (proposals > 0 and word in lists.proper_names)
        if any(piece in FUNCTION_WORDS for piece in pieces):
            return proposals > 2 or (proposals > 0 and len(word) == 4)
        # Two whole words side by side are a phrase, as 人民 政府, unless no voter thinks so.
        return min(map(len, pieces)) == 1 or not lists.dictionary.issuperset(pieces) or proposals > 3

    def join_listed_words(self) -> None:
        cuts, first = sorted(self.cuts), 0
        pieces = cut_at(self.text, cuts)
        while first < len(pieces):
            for last in range(min(first + LONGEST_JOINED, len(pieces)), first + 1, -1):
                if self._is_one_word(cuts[first], cuts[last], pieces[first:last]):
                    self._make_word(cuts[first], cuts[last])
                    first = last - 1
                    break
            first += 1

    def join_names(self) -> None:
        for (start, end), tag in self._lac_tags.items():
            if tag == "PER":
                name = TITLE.sub("", self.text[start:end])
                if PERSON.fullmatch(name) and (
                    len(name) < 4 or "·" in name or self._proposed[start, end] > 1
                ):
                    self._make_word(start, start + len(name))
        spans = self._spans()
        for before, (dot, _), after in zip(spans, spans[1:], spans[2:], strict=False):
            is_foreign_name = "PER" in (self._lac_tags.get(before), self._lac_tags.get(after))
            if (
                self.text[dot] == "·"
                and is_foreign_name
                and PERSON.fullmatch(self.text[before[0] : after[1]])
            ):
                self.cuts -= {dot, dot + 1}

    def split_phrases(self) -> None:
        dictionary = self._lists.dictionary
        for start, end in self._spans():
            word = self.text[start:end]
            if len(word) == 1 or self._lac_tags.get((start, end)) in ("PER", "LOC", "ORG", "nz"):
                continue
            if (match := COUNTED.fullmatch(word)) and (
                word not in dictionary or match[2] in "个名位种次天岁年"
            ):
                self.cuts.add(start + len(match[1]))
            elif len(word) > 2 and word[-1] == "们" and word[:-1] in dictionary:
                self.cuts.add(end - 1)
            elif word not in dictionary and len(word) < 4:
                if word[0] in FUNCTION_WORDS and word[1:] in dictionary:
                    self.cuts.add(start + 1)
                elif word[-1] in "的了着是吗呢吧啊" and word[:-1] in dictionary:
                    self.cuts.add(end - 1)

    def split_places(self) -> None:
        for start, end in self._spans():
            if match := WORD_AFTER_PLACE.search(self.text[start:end]):
                self.cuts.add(start + match.start())

    def tagged(self) -> Tagged:
        """A word that LAC cut otherwise has a ? before the tag that LAC gave its last character."""
        covering = [tag for (start, end), tag in self._lac_tags.items() for _ in range(start, end)]
        return [
            (self.text[start:end], self._lac_tags.get((start, end)) or "?" + covering[end - 1])
            for start, end in self._spans()
        ]


def vote(words: str, jieba: str, lac: str, *others: str) -> Iterator[str]:
    lists = WordLists(words, jieba)
    for tagged, *votes in zip(
        tagged_lines(lac), *(read_lines(p, InputOptions()) for p in others), strict=True
    ):
        ballot = Ballot(lists, tagged, [line.split() for line in votes])
        ballot.set_other_scripts_apart()
        ballot.join_listed_words()
        ballot.split_phrases()
        ballot.join_names()
        ballot.split_places()
        yield "\t".join(map(" ".join, ballot.tagged()))


if __name__ == "__main__":
    lines = prepare(*sys.argv[2:]) if sys.argv[1] == "prepare" else vote(*sys.argv[2:])
    sys.stdout.writelines(f"{line}\n" for line in lines)
