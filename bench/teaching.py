"""Teaching a bundled model one's own standard: what it gains, and what it costs."""

from bench.running import f1, shell, timed
from bench.tables import Results, Table, at_least

# A model, its learner, the corpus that it is taught, and the set that it is then scored on.
LESSONS = [
    ("ja", "mm-learn-rules", "KWDLC", "ja.kwdlc.train.txt", "ja.kwdlc.test.txt", 97.6),
    ("zh-general", "mm-learn-gaps --ngrams", "GCDT", "zh.gcdt.train.txt", "zh.gcdt.dev.txt", 0),
    ("zh-general", "mm-learn-gaps --ngrams", "GSDSimp", "zh.gsdsimp.train.txt", "zh.gsdsimp.dev.txt", 0),
]


def results() -> Results:
    rows = []
    for model, learner, name, corpus, gold, least in LESSONS:
        cost = timed(f"{learner} -q -m {model} {corpus} -o taught.tsv")
        shell(f"mm-build-dict {model} taught.tsv -o taught.mm")
        before, after = (f1(f"mm-segment --merge -m {name}", gold) for name in (model, "taught.mm"))
        rows.append((f"`{model}`", name, before, after, cost))
        if least:
            yield at_least(f"{model} taught {name}, F", after, least)
    yield Table("teaching", ("Model", "Corpus", "F before", "F after", "Learning"), rows)
