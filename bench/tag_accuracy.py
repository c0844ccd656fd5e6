"""The tags of ja-ipadic against MeCab's, and those of zh-general against People's Daily's."""

import importlib
import json
import statistics

from bench.running import scores, shell, write_lines
from bench.setting_up import MECAB_IPADIC, peoples_daily
from bench.tables import Results, Table, at_least, at_most

# People's names, idioms, set phrases, abbreviations and punctuation, on which the tagsets differ.
LEFT_OUT = ("nr", "i", "l", "j", "w")


def _chinese() -> tuple[float, float]:
    """The share of right first letters: of ours, and of those in jieba's dictionary."""
    sentences = peoples_daily()[-2000:]
    write_lines("daily.cut", (" ".join(word for word, _ in sentence) for sentence in sentences))
    records = map(json.loads, shell("mm-tag -m zh-general -O jsonl daily.cut").splitlines())
    listed = importlib.import_module("jieba.posseg").dt.word_tag_tab
    tags = [
        (gold[0].lower(), ours[0], listed.get(word, "m" if word.isdigit() else "n")[0])
        for sentence, record in zip(sentences, records, strict=True)
        for (word, gold), ours in zip(sentence, record["features"], strict=True)
        if gold not in LEFT_OUT
    ]
    ours, jieba = (100 * statistics.fmean(row[0] == row[column] for row in tags) for column in (1, 2))
    return ours, jieba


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
    ours, jieba = _chinese()
    yield Table(
        "chinese tags",
        ("System", "Right tags, %"),
        [("mmtools `zh-general`", ours), ("jieba's dictionary", jieba)],
    )
    yield at_least("zh-general, right coarse tags on People's Daily, %", ours, 91)
