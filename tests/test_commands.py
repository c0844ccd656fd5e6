"""Shell commands with their right answers, from commands.jsonl. Each stands for a kind of fault."""

import os
import shutil
import subprocess

import pytest
from support import ROOT, WITH_COMMANDS, records, write

CASES = records((ROOT / "tests/commands.jsonl").read_text("utf-8"))
pytestmark = pytest.mark.installed


def as_parameter(case):
    marks = [pytest.mark.xfail(reason=case["fault"], strict=True)] if "fault" in case else []
    return pytest.param(case, id=case["about"], marks=marks)


@pytest.mark.parametrize("case", list(map(as_parameter, CASES)))
def test_command(case):
    for word, is_there in [
        ("zstd ", shutil.which("zstd")),
        ("/dic/ipadic", os.path.isdir("/usr/share/mecab/dic/ipadic")),
        ("mecab-dict-index", shutil.which("mecab")),
        ("chown", os.getuid() == 0),
    ]:
        if word in case["run"] and not is_there:
            pytest.skip(f"{word.strip()} cannot be used here")
    for name, text in case.get("files", {}).items():
        write(name, text)
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", case["run"]], input=b"", capture_output=True, env=WITH_COMMANDS
    )
    output, messages = done.stdout.decode(errors="backslashreplace"), done.stderr.decode()
    assert (done.returncode, output) == (case.get("status", 0), case.get("out", output)), messages
    assert case.get("says", "") in messages
    assert "Traceback" not in messages
