"""The tags of ja-ipadic against MeCab's, and those of zh-general against People's Daily's."""

import importlib
import json
import statistics

from bench.running import scores, shell, write_lines
from bench.setting_up import MECAB_IPADIC, peoples_daily
from bench.tables import Results, Table, at_least, at_most

OURS, PUNCTUATION = "mmtools `zh-general`", "w"
# People's names, idioms, set phrases and abbreviations, on which the tagsets differ.
LEFT_OUT = ("nr", "i", "l", "j")
# Where jieba's tagset has other names for the same thing, such as one for each particle.
DAILY_SPELLINGS = dict.fromkeys(["ud", "ug", "uj", "ul", "uv", "uz"], "u") | {
    "nrt": "nr",
    "nrfg": "nr",
    "eng": "nx",
}


def _chinese() -> dict[str, tuple[float, float]]:
    """For us and for jieba's dictionary, the shares of right whole tags and of right first letters."""
    sentences = peoples_daily()[-2000:]
    write_lines("daily.cut", (" ".join(word for word, _ in sentence) for sentence in sentences))
    records = map(json.loads, shell("mm-tag -m zh-general -O jsonl daily.cut").splitlines())
    listed = importlib.import_module("jieba.posseg").dt.word_tag_tab
    words = [(word, gold.lower()) for sentence in sentences for word, gold in sentence]
    systems = {
        OURS: [tag for record in records for tag in record["features"]],
        "jieba's dictionary": [listed.get(word, "m" if word.isdigit() else "n") for word, _ in words],
    }
    shares = {}
    for system, tags in systems.items():
        pairs = [(gold, tag) for (_, gold), tag in zip(words, tags, strict=True) if gold != PUNCTUATION]
        whole = statistics.fmean(gold == DAILY_SPELLINGS.get(tag, tag) for gold, tag in pairs)
        coarse = statistics.fmean(gold[0] == tag[0] for gold, tag in pairs if gold not in LEFT_OUT)
        shares[system] = 100 * whole, 100 * coarse
    return shares


def results() -> Results:
    rows = []
    for name, lines in (
        ("held-out lines", "cat held-out.ja"),
        ("Kyoto articles", "head -20000 ja.kyoto-wiki.txt"),
    ):
        shell(f"{lines} > teacher.raw; {MECAB_IPADIC} teacher.raw > teacher.mecab")
        report = scores("mm-segment -m ja-ipadic -O mecab", "teacher.mecab", "--tags 9")
        rows.append((name.capitalize(), report["f1"], report["tag_f1"]))
        yield at_most(
            f"ja-ipadic, word F less F with all features, {name}", report["f1"] - report["tag_f1"], 0.15
        )
    yield Table("ipadic agreement", ("Text", "Word F", "F with all nine features"), rows)
    shares = _chinese()
    yield Table(
        "chinese tags",
        ("System", "Right whole tags, %", "Right first letters, %"),
        [(system, *row) for system, row in shares.items()],
    )
    yield at_least("zh-general, right coarse tags on People's Daily, %", shares[OURS][1], 91)
