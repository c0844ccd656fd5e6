"""Library against library, called line by line from Python."""

from bench.running import megabytes, race, shell
from bench.setting_up import LIBRARY, UNSEEN
from bench.tables import Results, Table, at_least

# The job, its text, our call, and each peer's call with the least that we should beat it by.
RACES: list[tuple[str, str, str, dict[str, float]]] = [
    ("Japanese words", "sample.ja", "ja", {"vibrato": 4, "fugashi": 0}),
    ("Japanese nouns", "sample.ja", "ja-nouns", {"fugashi-nouns": 4}),
    ("Chinese words", "sample.zh", "zh-general", {"rjieba.cut": 2}),
    ("`mmtools.jieba.lcut`", "sample.zh", "mmtools.jieba.lcut", {"jieba.lcut": 20}),
    (
        "`mmtools.jieba.analyse.extract_tags`",
        "sample.zh",
        "mmtools.jieba.analyse.extract_tags",
        {"jieba.analyse.extract_tags": 10},
    ),
]


def results() -> Results:
    shell(f"head -50000 {UNSEEN['ja'][0]} > sample.ja; cp {UNSEEN['zh'][0]} sample.zh")
    rows = []
    for job, text, ours, peers in RACES:
        seconds = race({name: f"{LIBRARY} {name} {text}" for name in (ours, *peers)}, self_timed=True)
        for peer, least in peers.items():
            ratio, name = seconds[peer] / seconds[ours], peer.split(".")[0].split("-")[0]
            rows.append((job, megabytes(text) / seconds[ours], name, ratio))
            if least:
                yield at_least(f"{job} from Python, times as fast as {name}", ratio, least)
    yield Table("libraries", ("Job", "Our MB/s", "Beside", "Times as fast"), rows)
