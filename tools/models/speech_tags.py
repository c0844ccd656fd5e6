"""Picks tagged speech for the tagger's costs to learn from: python speech_tags.py JUMANDIC IPADIC

The gold corpus is an encyclopedia, which has no interjections and no final particles, and ends each
sentence with a full stop. Costs that know nothing else take the だ of a bare 猫だ for a noun.
Both arguments are MeCab's analyses of the same lines.
"""

import itertools
import random
import sys
from collections.abc import Iterator

from japanese_teacher import analyses, cuts_of, words_in

SHARE = 0.06
UNPUNCTUATED_SHARE = 0.5
# For a part of speech of jumandic's, how IPADIC may start the same word.
COMPATIBLE = {
    "名詞": ("名詞",),
    "動詞": ("動詞,自立",),
    "形容詞": ("形容詞", "連体詞", "名詞,形容動詞語幹", "名詞,ナイ形容詞語幹"),
    "副詞": ("副詞", "名詞,副詞可能"),
    "助詞": ("助詞", "名詞,非自立"),
    "判定詞": ("助動詞",),
    "感動詞": ("感動詞", "フィラー"),
    "接続詞": ("接続詞",),
    "連体詞": ("連体詞",),
    "接頭辞": ("接頭詞",),
    "接尾辞": ("名詞,接尾", "名詞,非自立", "動詞,非自立", "動詞,接尾", "形容詞,非自立", "助動詞", "助詞"),
}


def features_by_start(rows: list[str]) -> dict[int, str]:
    starts = itertools.accumulate(map(len, words_in(rows)), initial=0)
    return {start: row.partition("\t")[2] for start, row in zip(starts, rows, strict=False)}


def is_confirmed(own: list[str], ipadic: list[str]) -> bool:
    if "".join(words_in(own)) != "".join(words_in(ipadic)):
        return False
    theirs = features_by_start(ipadic)
    return cuts_of(words_in(own)) <= cuts_of(words_in(ipadic)) and all(
        theirs[start].startswith(COMPATIBLE.get(features.partition(",")[0], ""))
        for start, features in features_by_start(own).items()
    )


def lessons(jumandic: str, ipadic: str) -> Iterator[str]:
    chance = random.Random(0).random
    for own, theirs in zip(analyses(jumandic), analyses(ipadic), strict=True):
        if chance() < SHARE and len(own) > 1 and is_confirmed(own, theirs):
            is_bare = "\t特殊," in own[-1] and chance() < UNPUNCTUATED_SHARE
            for row in own[:-1] if is_bare else own:
                yield ",".join(row.split(",")[:6]).rstrip("\n") + "\n"
            yield "EOS\n"


if __name__ == "__main__":
    sys.stdout.writelines(lessons(*sys.argv[1:]))
