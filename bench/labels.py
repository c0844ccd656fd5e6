"""The readings, lemmas and nouns of `ja`, against what three judges agree on."""

import itertools

from bench.judges import judged_lines, lemmas_right, nouns_right, readings_right
from bench.tables import Results, Row, Table, at_most

# The source of each text, and the most of its lines that may have a wrong label, in per cent.
TEXTS = {
    "Held-out chat": ("ja.realpersonachat.txt", 2.6),
    "Held-out Tatoeba": ("ja.tatoeba.txt", 2.6),
    "Kyoto articles": ("ja.kyoto-wiki.txt", 20),
}
MEASURES = {"Readings": readings_right, "Lemmas": lemmas_right, "Nouns": nouns_right}


def _per_cent_wrong(answers: list[bool]) -> float:
    return 100 * answers.count(False) / len(answers)


def results() -> Results:
    rows: list[Row] = []
    for name, (source, most) in TEXTS.items():
        lines = [[list(measure(*line)) for measure in MEASURES.values()] for line in judged_lines(source)]
        shares = [_per_cent_wrong(list(itertools.chain(*answers))) for answers in zip(*lines, strict=True)]
        spoiled = _per_cent_wrong([all(map(all, line)) for line in lines])
        rows.append((name, *shares, spoiled))
        yield at_most(f"ja, lines with a wrong label, %: {name}", spoiled, most)
    yield Table("labels", ("Text", *MEASURES, "Lines with any of these"), rows)
