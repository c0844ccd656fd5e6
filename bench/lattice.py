"""Trained costs and context-independent strings: Morita's Tables 1 and 2."""

from collections.abc import Iterator

from bench.running import race, scores, shell, timed
from bench.setting_up import JUMANDIC, MECAB_JUMAN, build_lattice, tagging
from bench.tables import TARGETS, Row, Table, at_least, at_most

LEFT_OUT = "ja.jaquad.txt"
STRING_SOURCES = "ja.aozora.txt ja.kyoto-wiki.txt ja.realpersonachat.txt ja.tatoeba.txt"


def _learning() -> Iterator[Row]:
    shell(f"{tagging('jumandic')} {STRING_SOURCES} -o tagged")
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
    build_lattice(JUMANDIC, "jumandic")
    targets = list(_learning())
    systems = {
        "MeCab, jumandic": MECAB_JUMAN,
        "Lattice, jumandic": tagging("jumandic"),
        "Lattice with strings": tagging("strings"),
        "Lattice, costs trained on KWDLC train": tagging("trained"),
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
