"""Cutting beside the last release and the peers, and start-up as pip installs it."""

from bench.running import ROOT, race, shell
from bench.setting_up import JAGGER, MECAB_IPADIC, build_last_release
from bench.tables import Results, Row, Table, at_least, at_most

ROUNDS = 15
MERGE = "mm-segment --merge unseen.ja"
FORWARD = f"{MERGE} --method forward"
IPADIC = "mm-segment -m ja-ipadic --merge unseen.ja"
CHINESE = "mm-segment -m zh-general --merge unseen.zh"
GZIP = "mm-segment unseen.ja.gz -o out.gz"
PIPE = "cat unseen.ja | mm-segment | mm-postproc"


def as_released(script: str) -> str:
    return script.replace("mm-", build_last_release().removesuffix("segment"))


def _races() -> Results:
    # What is run, what it is raced with, the two commands, the cores, and the floor.
    last = "The last release"
    races = [
        ("`ja`", last, MERGE, as_released(MERGE), 1, 0.85),
        ("`ja --method forward`", last, FORWARD, as_released(MERGE), 1, 0.95),
        ("`ja-ipadic`", last, IPADIC, as_released(IPADIC), 1, 0.95),
        ("`ja --method forward`", "Jagger", FORWARD, f"{JAGGER} < unseen.ja", 1, 4),
        ("`ja-ipadic`", "Jagger", IPADIC, f"{JAGGER} < unseen.ja", 1, 4),
        ("`mm-segment | mm-postproc`", last, PIPE, as_released(PIPE), 2, 0.85),
        ("`zh-general`", last, CHINESE, as_released(CHINESE), 1, 1.3),
        ("`-j 2` from `.gz` to `.gz`", "`-j 1`", f"{GZIP} -j 2", GZIP, 2, 1.5),
        (
            "`ja-inflected`",
            "MeCab with IPADIC",
            f"{MERGE} -m ja-inflected",
            f"{MECAB_IPADIC} -Owakati unseen.ja",
            1,
            5,
        ),
    ]
    rows: list[Row] = []
    for name, peer, ours, theirs, cores, floor in races:
        seconds = race({"ours": ours, "theirs": theirs}, ROUNDS, cores)
        ratio = seconds["theirs"] / seconds["ours"]
        if peer != last:
            rows.append((name, peer, cores, ratio.median, ratio))
        yield at_least(f"{name}, times as fast as: {peer}", ratio, floor)
    yield Table("cutting", ("Job", "Beside", "Cores", "Times as fast, median", "Range"), rows)


def _start() -> Results:
    shell(f"""
        rm -rf installed; python -m venv installed; mkdir installed/source
        git -C {ROOT} ls-files -z | tar c -C {ROOT} --null -T - | tar x -C installed/source
        installed/bin/pip install -q --upgrade pip; installed/bin/pip install -q ./installed/source
    """)
    seconds = race(
        {"ours": "installed/bin/mm-segment one-line", "python": "installed/bin/python -c pass"}, ROUNDS
    )
    yield at_most("One line, installed by pip, over python -c pass", seconds["ours"] / seconds["python"], 1.6)


def results() -> Results:
    shell("head -1 unseen.ja > one-line; gzip -kf unseen.ja")
    yield from _races()
    yield from _start()
