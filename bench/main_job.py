"""Cutting and tagging, command against command: speed, accuracy, and the README's table and chart."""

from collections.abc import Iterator, Mapping

from bench.chart import Points, draw
from bench.figures import Rounds, rounded
from bench.running import megabytes, race, scores, shell
from bench.setting_up import JAGGER, JAGGER_TAGGING, LIBRARY, MECAB_IPADIC, MECAB_JUMAN, UNSEEN
from bench.tables import Results, Table, Target, at_least, at_most

JA, JA_IPADIC, JA_INFLECTED, ZH_GENERAL, ZH = (
    f"mmtools `{model}`" for model in ("ja", "ja-ipadic", "ja-inflected", "zh-general", "zh")
)
LATTICE, IPADIC, JUMANDIC = "mmtools `ja-ipadic --method lattice`", "MeCab with IPADIC", "MeCab with jumandic"
FORWARD, JA_UNIDIC = "mmtools `ja --method forward`", "mmtools `ja-unidic`"
JAPANESE = {
    JA: "mm-segment --merge",
    FORWARD: "mm-segment --method forward --merge",
    JA_IPADIC: "mm-segment -m ja-ipadic --merge",
    JA_INFLECTED: "mm-segment -m ja-inflected --merge",
    "Jagger": JAGGER,
    IPADIC: f"{MECAB_IPADIC} -Owakati",
    JUMANDIC: f"{MECAB_JUMAN} -Owakati",
}
# These have UniDic's standard, and are scored but not raced.
SHORT_UNITS = {
    JA_UNIDIC: "mm-segment -m ja-unidic",
    "fugashi with unidic-lite": "fugashi -Owakati",
    "Sudachi, mode A": "sudachipy -m A | awk -F'\\t' '{ printf((NF > 1 ? \"%s \" : \"\\n\"), $1) }'",
}
TAGGING = {
    JA: "mm-segment --merge -O mecab",
    JA_IPADIC: "mm-segment -m ja-ipadic --merge -O mecab",
    LATTICE: "mm-segment -m ja-ipadic --method lattice -O mecab",
    "Jagger": JAGGER_TAGGING,
    IPADIC: MECAB_IPADIC,
    JUMANDIC: MECAB_JUMAN,
}
CHINESE = {
    ZH_GENERAL: "mm-segment -m zh-general --merge",
    ZH: "mm-segment -m zh --merge",
    "rjieba": f"{LIBRARY} rjieba.cut /dev/stdin --words",
    "jieba": "python -m jieba -q -d ' ' -- /dev/stdin",
}
JAPANESE_GOLD = {
    "KWDLC dev": "ja.kwdlc.dev",
    "KWDLC test": "ja.kwdlc.test",
    "WAC dev": "ja.wac.dev",
    "GSD dev": "ja.gsd.dev",
}
CHINESE_GOLD = {
    "PKU": "zh.pku.dev",
    "MSR": "zh.msr.dev",
    "GCDT": "zh.gcdt.dev",
    "GSDSimp": "zh.gsdsimp.dev",
    "GSD Traditional": "zh.gsd-traditional.dev",
}
Speeds = dict[str, Rounds]
Scores = dict[str, dict[str, dict[str, float]]]  # by system, gold set and measure
Panels = Mapping[tuple[str, str], Points]  # by job and measure


def _speeds(commands: Mapping[str, str], text: str) -> Speeds:
    seconds = race({name: f"{command} < {text}" for name, command in commands.items()})
    return {name: megabytes(text) / rounds for name, rounds in seconds.items()}


def _speed_table(name: str, speeds: Speeds, peers: list[str]) -> Table:
    rows = [(system, speed, *(speed / speeds[peer] for peer in peers)) for system, speed in speeds.items()]
    return Table(name, ("System", "MB/s", *(f"Times as fast as {peer}" for peer in peers)), rows)


def _scores(commands: Mapping[str, str], sets: Mapping[str, str], suffix: str, options: str) -> Scores:
    return {
        system: {name: scores(command, f"{gold}.{suffix}", options) for name, gold in sets.items()}
        for system, command in commands.items()
    }


def _accuracy_table(name: str, reports: Scores, measure: str) -> Table:
    rows = [(system, *(report[measure] for report in row.values())) for system, row in reports.items()]
    return Table(name, ("System", *reports[next(iter(reports))]), rows)


def _japanese_targets(words: Scores, tags: Scores) -> Iterator[Target]:
    for gold, least in (("KWDLC dev", 96.8), ("WAC dev", 96.5), ("KWDLC test", 97.25)):
        yield at_least(f"ja by its rules, F on {gold}", words[FORWARD][gold]["f1"], least)
    for system, gold, least, most in (
        (JA, "KWDLC dev", 97.7, 0.5),
        (JA, "WAC dev", 97.6, 2.6),
        (JA_UNIDIC, "GSD dev", 98.8, 0.7),
    ):
        yield at_least(f"{system}, F on {gold}", words[system][gold]["f1"], least)
        yield at_most(f"{system}, crossings on {gold}", words[system][gold]["crossings_per_1000"], most)
    for gold, least in (("WAC dev", 94.3), ("KWDLC dev", 93.3)):
        yield at_least(f"ja, F with tags on {gold}", tags[JA][gold]["tag_f1"], least)


def _chinese_targets(speeds: Speeds, words: Scores) -> Iterator[Target]:
    for gold, least in (("PKU", 87), ("MSR", 87.5), ("GCDT", 85)):
        yield at_least(f"zh-general, F on {gold}", words[ZH_GENERAL][gold]["f1"], least)
        yield at_most(f"zh-general, crossings on {gold}", words[ZH_GENERAL][gold]["crossings_per_1000"], 2)
    yield at_least("zh-general, times as fast as rjieba", speeds[ZH_GENERAL] / speeds["rjieba"], 5)
    yield at_least("zh, F on GSDSimp", words[ZH]["GSDSimp"]["f1"], 95)


def _beside_rjieba() -> Rounds:
    """Both as libraries, since rjieba has no command."""
    calls = {name: f"{LIBRARY} {name} {UNSEEN['zh'][0]}" for name in ("zh-general", "rjieba.cut")}
    seconds = race(calls, self_timed=True)
    return seconds["rjieba.cut"] / seconds["zh-general"]


def _headline(panels: Panels, cutting: Speeds, tagging: Speeds) -> Table:
    rows = []
    for ((job, measure), systems), speeds in zip(panels.items(), (cutting, tagging, None), strict=True):
        (speed, score), *_ = systems.values()
        for peer, (peer_speed, peer_score) in list(systems.items())[1:]:
            both = f"{score:.1f} and {peer_score:.1f}", measure
            if peer == "rjieba":
                rows.append((f"{job}, both from Python", peer, _beside_rjieba().with_median, *both))
            name = "rjieba in a Python loop" if peer == "rjieba" else peer
            rows.append((job, name, (speed / peer_speed).with_median, *both))
        if speeds:
            rows.append((job, IPADIC, (speed / speeds[IPADIC]).with_median, "", "The standards differ"))
    return Table("headline", ("Job", "Beside", "Times as fast", "Our score and theirs", "Measure"), rows)


def _small_file() -> Table:
    """Where start-up decides."""
    rows = []
    for lines in (100, 10_000, 100_000):
        shell(f"head -{lines} unseen.ja > small.ja")
        races = [
            race({name: f"{commands[name]} < small.ja" for name in (JA, "Jagger")}, rounds=9)
            for commands in (JAPANESE, TAGGING)
        ]
        ratios = [(seconds["Jagger"] / seconds[JA]).with_median for seconds in races]
        rows.append((lines, rounded(megabytes("small.ja")), *ratios))
    return Table("small files", ("Lines", "MB", "Words", "Words with tags"), rows)


def results() -> Results:
    cutting, tagging = _speeds(JAPANESE, "unseen.ja"), _speeds(TAGGING, "unseen.ja")
    yield _speed_table("japanese speed", cutting, [IPADIC, "Jagger"])
    yield _speed_table("tagging speed", tagging, [IPADIC, JUMANDIC, "Jagger"])
    words = _scores(
        {s: c for s, c in JAPANESE.items() if s != JA_INFLECTED} | SHORT_UNITS,
        JAPANESE_GOLD,
        "txt",
        "--crossings",
    )
    juman_sets = {name: gold for name, gold in JAPANESE_GOLD.items() if name != "GSD dev"}
    tags = _scores(
        {system: TAGGING[system] for system in (JA, "Jagger", JUMANDIC)}, juman_sets, "mecab", "--tags 2"
    )
    yield _accuracy_table("japanese accuracy", words, "f1")
    yield _accuracy_table("japanese crossings", words, "crossings_per_1000")
    yield _accuracy_table("tagging accuracy", tags, "tag_f1")
    yield from _japanese_targets(words, tags)

    speeds, chinese = _speeds(CHINESE, "unseen.zh"), _scores(CHINESE, CHINESE_GOLD, "txt", "--crossings")
    yield _speed_table("chinese speed", speeds, ["rjieba", "jieba"])
    yield _accuracy_table("chinese accuracy", chinese, "f1")
    yield _accuracy_table("chinese crossings", chinese, "crossings_per_1000")
    yield from _chinese_targets(speeds, chinese)

    def points(
        speed: Speeds, reports: Scores, gold: str, measure: str, *systems: str
    ) -> dict[str, tuple[Rounds, float]]:
        return {name.replace("`", ""): (speed[name], reports[name][gold][measure]) for name in systems}

    panels = {
        ("Japanese words", "Word F on KWDLC test"): points(
            cutting, words, "KWDLC test", "f1", JA, "Jagger", JUMANDIC
        ),
        ("Japanese words with tags", "Word and tag F on KWDLC test"): points(
            tagging, tags, "KWDLC test", "tag_f1", JA, "Jagger", JUMANDIC
        ),
        ("Chinese words", "Word F on PKU"): points(
            speeds, chinese, "PKU", "f1", ZH_GENERAL, "rjieba", "jieba"
        ),
    }
    draw(panels)
    yield _headline(panels, cutting, tagging)
    yield _small_file()
