"""A gigabyte through each method: is memory flat, and is every character still there?"""

import math
from collections.abc import Iterator

from bench.running import WORK, megabytes, read_lines, shell, timed, write_lines
from bench.setting_up import IPADIC, build_lattice
from bench.tables import Row, Table

METHODS = {
    "-m ja": "ja",
    "-m ja-inflected": "ja",
    "-m ipadic.mm": "ja",
    **{f"-m zh --method {method}": "zh" for method in ("backward", "both", "unigram", "gap")},
}
FINGERPRINT = "tr -d ' \\t' | cksum"


def _row(options: str, text: str) -> Row:
    copies = math.ceil(1000 / megabytes(text))
    source = f"for _ in $(seq {copies}); do cat {text}; done"
    once = timed(f"mm-segment {options} {text}")
    whole = timed(f"{source} | mm-segment {options} | {FINGERPRINT} > fingerprint", cores=2)
    is_whole = (WORK / "fingerprint").read_text() == shell(f"{source} | {FINGERPRINT}")
    return f"`{options}`", f"{megabytes(text):.0f} MB: {once}", whole, "none" if is_whole else "**some**"


def tables() -> Iterator[Table]:
    build_lattice(IPADIC, "ipadic")
    for language in ("ja", "zh"):  # with plain spaces only, which tr can remove
        write_lines(f"spaced.{language}", (" ".join(line.split()) for line in read_lines(f"all.{language}")))
    rows = [_row(options, f"spaced.{language}") for options, language in METHODS.items()]
    yield Table("scale", ("Method", "The raw text once", "Repeated to 1 GB", "Characters lost"), rows)
