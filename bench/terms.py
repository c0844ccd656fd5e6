"""Does a search find the words that a text has?"""

import statistics

import regex

from bench.running import read_lines, shell, write_lines
from bench.setting_up import LIBRARY
from bench.tables import Results, Table, at_least, at_most

SEARCHED = regex.compile(r"[\p{Han}\p{Katakana}ー]{2,}")
JA, ZH = "mm-segment --merge", "mm-segment --merge -m zh-general"
JIEBA, JIEBA_SEARCH = (f"{LIBRARY} jieba.{call} /dev/stdin --words" for call in ("cut", "cut_for_search"))
# The gold set, how its lines are indexed, how a query is cut, and the least share that should be found.
INDEXES = {
    "mmtools `ja`": ("ja.gsd.dev", JA, JA, 0),
    "mmtools `ja --search`": ("ja.gsd.dev", f"{JA} --search", JA, 99),
    "mmtools `zh-general`": ("zh.pku.dev", ZH, ZH, 0),
    "mmtools `zh-general --search`": ("zh.pku.dev", f"{ZH} --search", ZH, 98.8),
    "jieba": ("zh.pku.dev", JIEBA, JIEBA, 0),
    "jieba's search mode": ("zh.pku.dev", JIEBA_SEARCH, JIEBA, 0),
}


def _words(command: str, text: str) -> list[list[str]]:
    return [line.split() for line in shell(f"{command} < {text}").split("\n")[:-1]]


def _found(gold: str, indexing: str, querying: str) -> tuple[float, float]:
    """The share of the gold words that are found, and the index's tokens for each gold word."""
    sentences = [line.split() for line in read_lines(f"{gold}.txt")]
    queries = sorted({word for words in sentences for word in words if SEARCHED.fullmatch(word)})
    write_lines("queries", queries)
    pieces, index = (
        dict(zip(queries, _words(querying, "queries"), strict=True)),
        _words(indexing, f"{gold}.raw"),
    )
    found = [
        set(pieces[word]) <= set(tokens)
        for words, tokens in zip(sentences, index, strict=True)
        for word in words
        if word in pieces
    ]
    return 100 * statistics.fmean(found), sum(map(len, index)) / sum(map(len, sentences))


def results() -> Results:
    rows = []
    for name, (gold, indexing, querying, least) in INDEXES.items():
        found, tokens = _found(gold, indexing, querying)
        rows.append((name, found, tokens))
        if least:
            yield at_least(f"{name}, words found, %", found, least)
            yield at_most(f"{name}, tokens for each gold word", tokens, 1.3)
    yield Table("search", ("Index", "Words found, %", "Tokens for each gold word"), rows)
