"""The main job beside MeCab and Jagger: speed, accuracy, and the chart of both."""

from collections.abc import Iterator

from bench.chart import draw
from bench.running import f1, megabytes, race, shell
from bench.setting_up import JAGGER, MECAB_IPADIC, MECAB_JUMAN
from bench.tables import TARGETS, Table, at_least, at_most

OURS, MERGING, PIPELINE = "`mm-segment`", "`mm-segment --merge`", "`mm-segment | mm-postproc`, two cores"
PEERS = {"Jagger": JAGGER, "MeCab, jumandic": f"{MECAB_JUMAN} -Owakati"}
GOLD = {"KWDLC dev": "ja.kwdlc.dev.txt", "KWDLC test": "ja.kwdlc.test.txt", "WAC dev": "ja.wac.dev.txt"}
TAUGHT = "`ja` taught KWDLC train, with `--merge`"


def tables() -> Iterator[Table]:
    commands = {"`cat`": "cat", OURS: "mm-segment", MERGING: "mm-segment --merge", **PEERS}
    scripts = {name: f"{command} < all.ja" for name, command in commands.items()}
    seconds = race(
        {PIPELINE: "mm-segment < all.ja | mm-postproc", **scripts}, 21, [PIPELINE], ["MeCab, jumandic"]
    )
    speeds = {name: megabytes("all.ja") / time for name, time in seconds.items()}
    rows = [(name, seconds[name], speeds[name]) for name in sorted(seconds, key=seconds.__getitem__)]
    yield Table("japanese speed", ("Command", "Seconds", "MB/s"), rows)

    shell("mm-learn-rules -m ja ja.kwdlc.train.txt -o taught.tsv; mm-build-dict ja taught.tsv -o taught.mm")
    systems = {
        OURS: "mm-segment",
        MERGING: commands[MERGING],
        TAUGHT: "mm-segment --merge -m taught.mm",
        **PEERS,
    }
    accuracy = {name: [f1(command, gold) for gold in GOLD.values()] for name, command in systems.items()}
    yield Table("japanese accuracy", ("Word F", *GOLD), [(name, *row) for name, row in accuracy.items()])
    draw({name.strip("`"): (speeds[name], accuracy[name][1]) for name in (MERGING, *PEERS)})

    shell(f"cp held-out.ja teacher.raw; {MECAB_IPADIC} -Owakati teacher.raw > teacher.txt")
    agreement = f1("mm-segment -m ja-ipadic --merge", "teacher.txt")
    yield Table(
        "japanese targets",
        TARGETS,
        [
            at_least("Times as fast as Jagger (the goal is 5)", speeds[OURS] / speeds["Jagger"], 3),
            at_least("Times as fast as MeCab", speeds[OURS] / speeds["MeCab, jumandic"], 40),
            at_most("Time with `--merge` / without", seconds[MERGING] / seconds[OURS], 1.15),
            at_most("Time of the pipeline / `mm-segment`", seconds[PIPELINE] / seconds[OURS], 1.3),
            at_least("`ja`, F on KWDLC test", accuracy[MERGING][1], 97.05),
            at_least("`ja`, F on WAC dev", accuracy[MERGING][2], 96),
            at_least("`ja` taught KWDLC train, F on KWDLC test", accuracy[TAUGHT][1], 97.6),
            at_least("`ja-ipadic`, F against MeCab on held-out text", agreement, 98.5),
        ],
    )
