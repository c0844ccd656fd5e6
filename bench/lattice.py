"""Trained costs and context-independent strings: Morita's Tables 1 and 2."""

from collections.abc import Iterator

from bench.running import megabytes, race, scores, shell, timed
from bench.setting_up import JUMANDIC, MECAB_JUMAN, build_lattice, tagging
from bench.tables import Results, Table, Target, at_least, at_most

LEFT_OUT = "ja.kyoto-wiki.txt"
STRING_SOURCES = "ja.aozora.txt ja.jaquad.txt ja.realpersonachat.txt ja.tatoeba.txt"


def _learning() -> Iterator[Target]:
    shell(f"{tagging('jumandic')} {STRING_SOURCES} -o tagged")
    cost = timed("mm-learn-cis tagged -o strings.txt")
    shell("mm-build-dict jumandic.mm strings.txt -o strings.mm")
    yield at_most("Seconds to learn strings", cost.seconds, 900)
    yield at_most("GB of memory to learn strings", cost.megabytes / 1000, 8)
    cost = timed(f"mm-learn-costs -q -m {JUMANDIC} -o trained ja.kwdlc.train.mecab")
    shell("mm-build-dict trained --method lattice -o trained.mm")
    yield at_most("Seconds to train costs on KWDLC train", cost.seconds, 900)


def results() -> Results:
    build_lattice(JUMANDIC, "jumandic")
    yield from _learning()
    systems = {
        "MeCab, jumandic": MECAB_JUMAN,
        "Lattice, jumandic": tagging("jumandic"),
        "Lattice with strings": tagging("strings"),
        "Lattice, costs trained on KWDLC train": tagging("trained"),
    }
    reports = [scores(command, "ja.kwdlc.test.mecab", "--tags 2") for command in systems.values()]
    seconds = race({name: f"{command} {LEFT_OUT}" for name, command in systems.items()})
    speeds = [megabytes(LEFT_OUT) / rounds for rounds in seconds.values()]
    rows = [
        (name, r["f1"], r["tag_f1"], speed) for name, r, speed in zip(systems, reports, speeds, strict=True)
    ]
    yield Table("lattice", ("System", "Word F", "Word and tag F", "MB/s"), rows)
    mecab, plain, strings, trained = reports
    yield at_most("Time with strings, over the plain lattice's", speeds[1] / speeds[2], 0.7)
    yield at_most("Word F that strings cost", plain["f1"] - strings["f1"], 0.1)
    yield at_most("Word and tag F that strings cost", plain["tag_f1"] - strings["tag_f1"], 0.1)
    yield at_least("Trained costs, word F", trained["f1"], 97.6)
    yield at_least("Trained costs, word and tag F less MeCab's", trained["tag_f1"] - mecab["tag_f1"], 0)
