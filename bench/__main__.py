"""python -m bench --corpora FOLDER [PART...]"""

import argparse
import datetime
import importlib
import os
import platform
import re
from pathlib import Path

from bench.running import WORK
from bench.setting_up import set_up
from bench.tables import Table, publish

PARTS = (
    "main_job",
    "cutting",
    "tagging",
    "wrong_cuts",
    "tag_accuracy",
    "labels",
    "readings",
    "libraries",
    "stand_ins",
    "dumps",
    "terms",
    "user_lists",
    "speed",
    "inflected",
    "beside_mecab",
    "teaching",
    "rules",
    "raw_text",
    "lattice",
    "scale",
)


def machine() -> Table:
    processor = re.search("model name.*: (.*)", Path("/proc/cpuinfo").read_text())
    name = processor[1] if processor else platform.machine()
    row = name, len(os.sched_getaffinity(0)), platform.python_version(), datetime.date.today()
    return Table("machine", ("Processor", "Cores", "Python", "Date"), [row])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, required=True)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(PARTS)}; by default all")
    arguments = parser.parse_args()
    if not set(arguments.parts) <= set(PARTS):
        parser.error(f"the parts are {', '.join(PARTS)}")
    set_up(arguments.corpora)
    (WORK / "targets.md").unlink(missing_ok=True)
    publish(machine())
    for part in arguments.parts or PARTS:
        for result in importlib.import_module(f"bench.{part}").results():
            publish(result)
