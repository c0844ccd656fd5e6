"""Learning Chinese from a word list and raw text: two papers' experiments on People's Daily."""

import statistics
import unicodedata
from collections.abc import Iterator

from bench import paper_taggers
from bench.running import WORK, f1, read_lines, shell, timed, write_lines
from bench.setting_up import peoples_daily
from bench.tables import Results, Table, Target, at_least, at_most
from mmtools.evaluate.scores import spans_of


def _split_peoples_daily() -> None:
    sentences = [[word for word, _ in sentence] for sentence in peoples_daily()]
    train, test = sentences[: len(sentences) * 9 // 10], sentences[len(sentences) * 9 // 10 :]
    write_lines("daily.words", sorted({word for words in train for word in words}))
    terms = sorted({word for words in train[:8000] for word in words})
    write_lines("daily.with-singles", terms)
    write_lines("daily.terms", [word for word in terms if len(word) > 1])
    write_lines("daily.train", map("".join, train))
    write_lines("daily.txt", map(" ".join, test))
    write_lines("daily.raw", map("".join, test))


def _unknown_word_recall(output: str) -> float:
    """As in Meng and others: not single characters, numerals, time words or Latin strings."""
    terms, found = set(read_lines("daily.terms")), []
    for gold, system in zip(read_lines("daily.txt"), read_lines(output), strict=True):
        spans = set(spans_of(system.split()))
        for word, span in zip(gold.split(), spans_of(gold.split()), strict=True):
            is_by_rule = any(c.isdigit() or unicodedata.category(c) in ("Lu", "Ll") for c in word)
            is_by_rule |= word.strip("第年月日时分").isnumeric()
            if len(word) > 1 and word not in terms and not is_by_rule:
                found.append(span in spans)
    return 100 * statistics.fmean(found)


def _from_raw_text() -> dict[str, tuple[float, float, float]]:
    """F, the errors saved over backward matching, and the recall of unknown words."""
    outputs = {}
    for method in ("forward", "backward"):
        outputs[f"`--method {method}`"] = f"daily.{method}"
        shell(f"mm-segment -m daily.terms --method {method} --merge daily.raw > daily.{method}")
        shell(f"mm-segment -m daily.terms --method {method} --merge daily.train > matched.{method}")
    for name, by_character in (("character", True), ("gap", False)):
        matched, test = (
            map(read_lines, ("matched.forward", "matched.backward")),
            (WORK / "daily.raw").read_text(),
        )
        write_lines("tagged", paper_taggers.segment(next(matched), next(matched), test, by_character))
        outputs[f"Meng's {name} tagging"] = f"daily.{name}"
        shell(f"mm-postproc --join all tagged > daily.{name}")
    for name, lexicon in (("", "daily.terms"), (", single characters left in", "daily.with-singles")):
        outputs[f"`mm-learn-gaps --raw`{name}"] = f"{lexicon}.cut"
        shell(f"""
            mm-learn-gaps --raw -m {lexicon} daily.train -o weights.tsv
            mm-build-dict {lexicon} weights.tsv -o daily.mm
            mm-segment -m daily.mm --merge daily.raw > {lexicon}.cut
        """)
    f1s = {name: f1(f"(cat > /dev/null; cat {output})", "daily.txt") for name, output in outputs.items()}
    base = f1s["`--method backward`"]
    return {
        name: (f, 100 * (f - base) / (100 - base), _unknown_word_recall(outputs[name]))
        for name, f in f1s.items()
    }


def _matching() -> Iterator[Target]:
    for method in ("forward", "backward"):
        score = f1(f"mm-segment -m daily.words --unknown char --method {method}", "daily.txt")
        yield at_most(f"Distance of {method} matching's F from Meng's 91.7", abs(score - 91.7), 0.5)


def results() -> Results:
    _split_peoples_daily()
    raw = _from_raw_text()
    heading = "System", "Word F", "Fewer errors than backward matching, %", "Recall of unknown words, %"
    yield Table("raw text", heading, [(name, *row) for name, row in raw.items()])
    *_, plain, with_singles = raw.values()
    yield at_least("Fewer errors from raw text, % (the goal is 21.5)", min(plain[1], with_singles[1]), 10)
    yield from _matching()
    cost = timed("mm-learn-gaps --raw -m zh all.zh -o weights.tsv")
    yield at_most("Seconds to learn from 15 MB of raw text", cost.seconds, 600)
    yield at_most("GB of memory to learn from 15 MB of raw text", cost.megabytes / 1000, 4)
