"""The ja-inflected model against a derived reference, and Aguirre's Table 4."""

import json

from bench.running import ROOT, f1, shell, timed
from bench.setting_up import MECAB_IPADIC
from bench.tables import Results, Table, at_least, at_most

OURS = "mm-segment -m ja-inflected"
SEGMENTERS = {
    "`ja-inflected --affixes`": f"{OURS} --affixes -O jsonl",
    "`ja-inflected`": OURS,
    "`ja-inflected --method forward`": f"{OURS} --method forward",
    "MeCab with IPADIC": f"{MECAB_IPADIC} -Owakati",
}


def results() -> Results:
    shell("head -185393 ja.tatoeba.txt > sentences")
    for number, command in enumerate(SEGMENTERS.values()):
        shell(f"{command} sentences > cut-{number}")
    reports = json.loads(shell("mm-consistency --json cut-0 cut-1 cut-2 cut-3"))["files"]
    rows = []
    for name, report in zip(SEGMENTERS, reports, strict=True):
        cells = (report[key] for key in ("repeated", "iw1", "iw2", "iww"))
        rows.append((name, report["ngrams"], *cells))
    yield Table("consistency", ("System", "`ngrams`", "`repeated`", "`iw1`", "`iw2`", "`iww`"), rows)

    shell(f"""
        awk 'NR % 40 == 0 && NR <= 200000' ja.tatoeba.txt > reference.raw
        {MECAB_IPADIC} reference.raw | python {ROOT}/tools/models/join_morphemes.py > reference.txt
    """)
    accuracy = {name: f1(SEGMENTERS[name], "reference.txt") for name in list(SEGMENTERS)[1:3]}
    yield Table("inflected", ("System", "Word F"), accuracy.items())
    yield at_least("ja-inflected, F against the derived reference", accuracy["`ja-inflected`"], 97.5)
    yield at_most(
        "Its strings that are cut in two ways, over MeCab's",
        reports[1]["repeated"] / reports[3]["repeated"],
        0.1,
    )
    counting = timed("mm-consistency cut-3")
    yield at_most("Seconds for mm-consistency on MeCab's file", counting.seconds, 60)
    yield at_most("GB of memory for mm-consistency on MeCab's file", counting.megabytes / 1000, 2)
