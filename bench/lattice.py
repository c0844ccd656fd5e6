"""The lattice beside MeCab, trained costs, and Morita's Tables 1 and 2."""

import re
import statistics
from collections.abc import Iterator

from bench.running import race, scores, shell, timed
from bench.setting_up import IPADIC, JUMANDIC, LIBRARY, MECAB_IPADIC, MECAB_JUMAN
from bench.tables import TARGETS, Row, Table, at_least, at_most

LEFT_OUT = "ja.jaquad.txt"
STRING_SOURCES = "ja.aozora.txt ja.kyoto-wiki.txt ja.realpersonachat.txt ja.tatoeba.txt"
DICTIONARIES = {"jumandic": (JUMANDIC, MECAB_JUMAN), "ipadic": (IPADIC, MECAB_IPADIC)}


def _tagging(model: str) -> str:
    return f"mm-segment -m {model}.mm -O mecab"


def _sentences(command: str) -> list[str]:
    """Without the tokens that are only white space."""
    output = shell(f"{command} held-out.ja")
    return re.sub(r"(?m)^[^\S\t\n]+\t.*\n", "", output).split("EOS\n")[:-1]


def _beside_mecab() -> Iterator[Row]:
    for name, (folder, mecab) in DICTIONARIES.items():
        shell(f"mm-build-dict -q {folder} --method lattice -o {name}.mm")
        pairs = list(zip(_sentences(mecab), _sentences(_tagging(name)), strict=True))
        differing = [theirs for theirs, ours in pairs if theirs != ours]
        spaced = sum(bool(re.search(r"(?m)^[^\t\n]*[^\S\t\n][^\t\n]*\t", theirs)) for theirs in differing)
        yield at_least(
            f"{name}: sentences as MeCab gives them, %", 100 - 100 * len(differing) / len(pairs), 99.9
        )
        yield f"{name}: of the {len(differing)} others, those with white space in a token", spaced, ""
        time = race({"ours": f"{_tagging(name)} {LEFT_OUT}", "mecab": f"{mecab} {LEFT_OUT}"}, 5)
        yield at_least(f"{name}: times as fast as MeCab, with features", time["mecab"] / time["ours"], 2)
    ratios = [
        float(shell(f"{LIBRARY} vibrato {LEFT_OUT}")) / timed(f"mm-segment -m ipadic.mm {LEFT_OUT}").seconds
        for _ in range(3)
    ]
    yield at_least("ipadic: times as fast as Vibrato, words only", statistics.median(ratios), 1)


def _learning() -> Iterator[Row]:
    shell(f"{_tagging('jumandic')} {STRING_SOURCES} -o tagged")
    shell("awk 'n % 10 == 0; /^EOS$/ { n++ }' tagged > tenth")
    tenth, whole = (timed(f"mm-learn-cis {text} -o strings.txt") for text in ("tenth", "tagged"))
    shell("mm-build-dict jumandic.mm strings.txt -o strings.mm")
    yield at_most(
        f"Seconds to learn strings from {int(shell('grep -c ^EOS$ tagged')):,} sentences", whole.seconds, 900
    )
    yield at_most("GB for that", whole.megabytes / 1000, 8)
    yield "The same on a tenth of them", tenth, ""
    shell("awk '{ print } /^EOS$/ && ++n == 1227 { exit }' ja.kwdlc.train.mecab > tenth")
    tenth, whole = (
        timed(f"mm-learn-costs -q -m {JUMANDIC} -o trained {t}") for t in ("tenth", "ja.kwdlc.train.mecab")
    )
    shell("mm-build-dict trained --method lattice -o trained.mm")
    yield at_most(f"Seconds to train costs on KWDLC train, in {whole.megabytes:,.0f} MB", whole.seconds, 900)
    yield "The same on a tenth of it", tenth, ""


def tables() -> Iterator[Table]:
    targets = [*_beside_mecab(), *_learning()]
    systems = {
        "MeCab, jumandic": MECAB_JUMAN,
        "Lattice, jumandic": _tagging("jumandic"),
        "Lattice with strings": _tagging("strings"),
        "Lattice, costs trained on KWDLC train": _tagging("trained"),
    }
    reports = [scores(command, "ja.kwdlc.test.mecab", "--tags 2") for command in systems.values()]
    seconds = list(race({name: f"{command} {LEFT_OUT}" for name, command in systems.items()}, 7).values())
    rows = [
        (name, r["f1"], r["tag_f1"], time) for name, r, time in zip(systems, reports, seconds, strict=True)
    ]
    yield Table("lattice", ("System", "Word F", "Word+POS F", "Seconds"), rows)
    mecab, plain, strings, trained = reports
    targets += [
        at_least("Time that strings save, %", 100 - 100 * seconds[2] / seconds[1], 30),
        at_most("Word F that they cost", plain["f1"] - strings["f1"], 0.1),
        at_most("Word+POS F that they cost", plain["tag_f1"] - strings["tag_f1"], 0.1),
        at_least("Trained costs, Word F", trained["f1"], 97.6),
        at_least("Trained costs, Word+POS F above MeCab's", trained["tag_f1"] - mecab["tag_f1"], 0),
    ]
    yield Table("lattice targets", TARGETS, targets)
