"""The commands as Unix processes: pipes, signals, threads, files and bare environments."""

import gzip
import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import ROOT, WITH_COMMANDS, command_line, mm, records, refusal, run, write

from mmtools import __version__
from mmtools.commands import COMMANDS

PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
CORPUS = "".join(f"{number}番の電車は駅に着きました。\n" for number in range(60_000))


@pytest.mark.parametrize("command", COMMANDS)
def test_help_version_and_usage_errors(command):
    status, output, _ = run(command, "-h")
    assert status == 0
    assert "Example:" in output
    assert run(command, "--version")[1] == f"mm-{command} {__version__}\n"
    assert "--help" in refusal(command, "--no-such-flag", status=2)


@pytest.mark.parametrize(
    "command", ["segment", "postproc", "learn-rules", "learn-gaps", "learn-cis", "score"]
)
def test_a_missing_file_is_named(command):
    assert "nowhere.txt: no such file" in refusal(command, "nowhere.txt")


@pytest.mark.parametrize("jobs", [2, 5, 0])
def test_threads_change_no_byte(jobs):
    assert run("segment", "--merge", "-j", jobs, stdin=CORPUS) == (
        0,
        mm("segment", "--merge", stdin=CORPUS),
        "",
    )


@pytest.mark.parametrize("jobs", [1, 3])
def test_a_line_is_answered_at_once(jobs):
    pipeline = f"mm-segment -j {jobs} | mm-postproc -j {jobs}"
    with subprocess.Popen(
        ["timeout", "60", "sh", "-c", pipeline], env=WITH_COMMANDS, bufsize=0, **PIPES
    ) as process:
        for line, words in [("", ""), ("B", "B"), ("山と川", "山 と 川")]:
            process.stdin.write(f"{line}\n".encode())
            assert process.stdout.readline().decode() == f"{words}\n"


@pytest.mark.parametrize("jobs", [1, 3])
def test_a_closed_pipe_ends_quietly(jobs):
    with subprocess.Popen(command_line("segment", "-j", jobs, write("in.txt", CORPUS)), **PIPES) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", 128 + signal.SIGPIPE)


def test_a_full_disk_is_an_error_and_leaves_no_file():
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    assert "out.txt: " in refusal("segment", "-o", "out.txt", stdin=CORPUS, preexec_fn=limit_files)
    assert os.listdir() == []


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("command", [["segment"], ["segment", "-j", "2"], ["learn-rules"]])
def test_an_interruption_leaves_the_old_file(command, stop):
    write("out.txt", "old")

    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(
        command_line(*command, "-o", "out.txt"), preexec_fn=as_in_a_terminal, **PIPES
    ) as process:
        while len(os.listdir()) < 2 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(stop)
        assert (process.wait(60), process.stderr.read()) == (
            -stop if stop == signal.SIGINT else 128 + stop,
            b"",
        )
    assert (os.listdir(), Path("out.txt").read_text()) == (["out.txt"], "old")


def test_the_output_may_replace_the_input():
    run("segment", write("text.txt", CORPUS), "-o", "text.txt")
    assert Path("text.txt").read_text() == mm("segment", stdin=CORPUS)


def test_a_dump_under_cron():
    write("dump.jsonl.gz", gzip.compress('{"text":"それはなろう系だ"}\n'.encode()))
    write("terms.txt", ["なろう系"])
    for name in ("mm-segment", "mm-postproc"):
        os.symlink(ROOT / "bin" / name, name)
    job = "cat dump.jsonl.gz | ./mm-segment -I jsonl -u terms.txt -j 0 | ./mm-postproc -u terms.txt"
    output = subprocess.check_output(["/bin/sh", "-c", job], env={})
    assert records(output.decode())[0]["tokens"] == ["それ", "は", "なろう系", "だ"]


@pytest.mark.skipif("libasan" in os.environ.get("LD_PRELOAD", ""), reason="the sanitizer holds freed memory")
def test_memory_does_not_follow_the_file():
    def peak_kilobytes(repeats):
        script = "import resource, subprocess, sys; subprocess.check_call(sys.argv[1:] + ['-o', '/dev/null'])"
        script += "; print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
        command = command_line("segment", "-j", 2, write("in.txt", CORPUS * repeats))
        return int(subprocess.check_output([sys.executable, "-c", script, *command]))

    assert peak_kilobytes(40) < 1.15 * peak_kilobytes(10)  # enough to fill the buffers of both threads


def test_segmenting_imports_no_heavy_library():
    imports = run("segment", "--merge", stdin="山\n", env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})[2]
    assert "mmtools.pipeline" in imports
    assert not any(library in imports for library in ("typer", "numpy", "scipy", "tqdm"))


def test_an_output_that_cannot_be_written_is_explained():
    Path(write("kept.txt", "old")).chmod(0o444)
    assert "kept.txt: the file is read-only" in refusal("segment", "-o", "kept.txt", stdin="山\n")
    assert "nowhere: no such folder" in refusal("segment", "-o", "nowhere/out.txt", stdin="山\n")
    assert Path("kept.txt").read_text() == "old"
