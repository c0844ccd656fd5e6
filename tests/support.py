"""Ways to run the commands, and to make their input."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from mmtools.commands import run_command

ROOT = Path(__file__).parents[1]
RELEASED = ROOT / "tests" / "released" / "format-1"
WITH_COMMANDS = {**os.environ, "PATH": f"{ROOT / 'bin'}:{Path(sys.executable).parent}:{os.environ['PATH']}"}


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def as_bytes(data):
    return data if isinstance(data, bytes) else data.encode("utf-8", "surrogateescape")


def write(name, content):
    """A list is a file's lines."""
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(
        as_bytes("".join(f"{line}\n" for line in content) if isinstance(content, list) else content)
    )
    return str(path)


def command_line(command, *arguments):
    return [sys.executable, "-m", "mmtools", command, *map(str, arguments)]


def run(command, *arguments, stdin="", **options):
    """In a process of its own. Returns the status, the output and the messages."""
    done = subprocess.run(
        command_line(command, *arguments), input=as_bytes(stdin), capture_output=True, **options
    )
    return done.returncode, done.stdout.decode("utf-8", "surrogateescape"), done.stderr.decode()


def mm(command, *arguments, stdin=None):
    """In this process, which is quicker. Returns the output; `stdin` is given as the last file."""
    with tempfile.TemporaryDirectory() as folder:
        files = [] if stdin is None else [write(f"{folder}/input", stdin)]
        status = run_command(command, [*map(str, arguments), *files, "-o", f"{folder}/output"])
        assert status == 0
        return Path(folder, "output").read_bytes().decode("utf-8", "surrogateescape")


def build(*arguments, to="model.mm"):
    assert run_command("build-dict", [*map(str, arguments), "-o", str(to)]) == 0
    return str(to)


def records(text):
    return [json.loads(line) for line in text.split("\n")[:-1]]


def refusal(command, *arguments, stdin="", status=1, **options):
    """The one line of a command that must fail."""
    actual, _, message = run(command, *arguments, stdin=stdin, **options)
    assert (actual, message.count("\n")) == (status, 1), message
    assert message.startswith(f"mm-{command}: ")
    return message


def shell(script):
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", script], env=WITH_COMMANDS, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout
