"""The ja-inflected model against a derived reference, and Aguirre's Table 4."""

import json
from collections.abc import Iterator

from bench.running import ROOT, f1, race, shell, timed
from bench.setting_up import MECAB_IPADIC
from bench.tables import TARGETS, Table, at_least, at_most

OURS = "mm-segment -m ja-inflected"
SEGMENTERS = {
    "With `--affixes` (PMA)": f"{OURS} --affixes -O jsonl",
    "`ja-inflected` (PM)": OURS,
    "With `--method forward` (BM)": f"{OURS} --method forward",
    "MeCab, ipadic": f"{MECAB_IPADIC} -Owakati",
}


def tables() -> Iterator[Table]:
    shell("head -185393 ja.tatoeba.txt > sentences")
    for number, command in enumerate(SEGMENTERS.values()):
        shell(f"{command} sentences > cut-{number}")
    reports = json.loads(shell("mm-consistency --json cut-0 cut-1 cut-2 cut-3"))["files"]
    rows = []
    for name, report in zip(SEGMENTERS, reports, strict=True):
        cells = (
            f"{report[key]:,} ({report[f'{key}_share']:.1%})" for key in ("repeated", "iw1", "iw2", "iww")
        )
        rows.append((name, report["ngrams"], *cells))
    yield Table("consistency", ("System", "N-grams", "Repeated", "IW1", "IW2", "IWW"), rows)

    shell(f"""
        awk 'NR % 40 == 0 && NR <= 200000' ja.tatoeba.txt > reference.raw
        {MECAB_IPADIC} reference.raw | python {ROOT}/tools/join_morphemes.py > reference.txt
    """)
    time = race({"ours": f"{OURS} all.ja", "mecab": f"{MECAB_IPADIC} -Owakati all.ja"}, 3)
    counting = timed("mm-consistency cut-3")
    targets = [
        at_least("F against the derived reference", f1(OURS, "reference.txt"), 97.5),
        (
            "The same for the baseline, `--method forward`",
            f1(f"{OURS} --method forward", "reference.txt"),
            "",
        ),
        at_most("Repeated entries / MeCab's", reports[1]["repeated"] / reports[3]["repeated"], 0.1),
        at_least("Times as fast as MeCab with ipadic", time["mecab"] / time["ours"], 4),
        at_most("Seconds for `mm-consistency` on MeCab's file", counting.seconds, 60),
        at_most("GB for that", counting.megabytes / 1000, 2),
    ]
    yield Table("inflected targets", TARGETS, targets)
