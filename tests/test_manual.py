import re
import runpy
import shutil
import subprocess
from pathlib import Path

import pytest
from manual import PAGES, examples_of, files_of
from support import ROOT, mm, needs, records, shell, write

from mmtools.commands import COMMANDS

pytestmark = pytest.mark.installed
RECIPES = ROOT / "docs/recipes.md"


def missing_tool(command):
    return "parallel" if command.startswith("parallel") and not shutil.which("parallel") else None


@pytest.mark.parametrize("page", list(filter(examples_of, PAGES)), ids=lambda page: page.name)
def test_examples_print_what_they_show(page):
    for name, content in files_of(page).items():
        write(name, content)
    examples = [(command, output) for command, output in examples_of(page) if not missing_tool(command)]
    script = "unset MAKEFLAGS MAKELEVEL\n" + "".join(f"{command}echo ---\n" for command, _ in examples)
    assert shell(script).split("---\n")[:-1] == [output for _, output in examples]
    if missing := {missing_tool(command) for command, _ in examples_of(page)} - {None}:
        pytest.skip(f"some examples of {page.name} need {', '.join(sorted(missing))}")


@pytest.mark.parametrize("page", ["python.md", "migrating.md"])
def test_python_examples(page):
    assert "0 failed" in shell(f"python -X utf8 -m doctest -v {ROOT}/docs/{page}")


def make_the_files_of_the_recipes():
    shell("".join(command for command, _ in examples_of(RECIPES)[:2]))
    return mm("segment", "--merge", "-u", "terms.txt", "corpus.txt")


def test_the_crontab_line():
    expected = make_the_files_of_the_recipes()
    job = files_of(RECIPES)["crontab"].split(maxsplit=5)[5]
    job = job.replace("/srv/dumps", str(Path.cwd())).replace("/opt/mmtools", str(ROOT))
    assert subprocess.check_output(["/bin/sh", "-c", job], env={}, stderr=subprocess.STDOUT) == b""
    assert mm("postproc", "words.txt.zst") == expected


@needs("parallel")
def test_parallel_over_many_blocks():
    write("dump.jsonl", [f'{{"id":{number},"text":"{number}番の電車"}}' for number in range(3000)])
    output = shell("parallel -k --pipepart -a dump.jsonl --block 20k mm-segment -I jsonl")
    assert output == mm("segment", "dump.jsonl")


@pytest.mark.spark
def test_the_spark_job():
    expected = make_the_files_of_the_recipes()
    write("job.py", files_of(RECIPES)["job.py"])
    output = shell("SPARK_LOCAL_IP=127.0.0.1 PYSPARK_PYTHON=python python job.py >&2; cat words/*.json")
    assert [record["words"] for record in records(output)] == [line.split() for line in expected.splitlines()]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_man_page_has_the_options_of_its_command(command):
    page_of = runpy.run_path(str(ROOT / "tools/release/man_pages.py"))["page_of"]
    assert (ROOT / f"man/mm-{command}.1").read_text("utf-8") == page_of(command), "run make man"


@needs("mandoc")
def test_man_pages_pass_lint():
    assert shell(f"mandoc -Tlint {ROOT}/man/*") == ""


@pytest.mark.parametrize("page", [page for page in PAGES if page.suffix == ".md"], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        headings = re.findall(r"(?m)^#+ (.*)", (page.parent / (name or page.name)).read_text("utf-8"))
        assert anchor in ["", *(heading.lower().replace(" ", "-").strip("?") for heading in headings)]
