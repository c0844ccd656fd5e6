import pickle
import re
import runpy
import subprocess
from pathlib import Path

import pyarrow
import pytest
from manual import PAGES, examples_of, files_of
from pyarrow import parquet
from support import ROOT, mm, needs, records, shell, write

from mmtools.commands import COMMANDS

pytestmark = pytest.mark.installed
RECIPES = ROOT / "docs/recipes.md"


EXAMPLES = [
    pytest.param(
        page,
        example,
        id=f"{page.name} {number}",
        marks=[needs("parallel")] * example[0][0].startswith("parallel"),
    )
    for page in PAGES
    for number, example in enumerate(examples_of(page), 1)
]


def write_the_files_of(page):
    for name, content in files_of(page).items():
        write(name, content)


@pytest.mark.parametrize(("page", "example"), EXAMPLES)
def test_an_example_alone_prints_what_it_shows(page, example):
    write_the_files_of(page)
    script = "unset MAKEFLAGS MAKELEVEL\n" + "".join(f"{command}echo ---\n" for command, _ in example)
    assert shell(script).split("---\n")[:-1] == [output for _, output in example]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```pycon" in page.read_text("utf-8")], ids=lambda page: page.name
)
def test_python_examples(page):
    assert "0 failed" in shell(f"python -X utf8 -m doctest -v {page}")


def make_the_files_of_the_recipes():
    write_the_files_of(RECIPES)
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
    output = shell("SPARK_LOCAL_IP=127.0.0.1 PYSPARK_PYTHON=python python job.py >&2; cat words/*.json")
    assert [record["words"] for record in records(output)] == [line.split() for line in expected.splitlines()]


@pytest.mark.pipelines
def test_the_datatrove_job():
    write_the_files_of(RECIPES)
    places, dishes = (
        ["駅前", "港", "公園", "学校", "山", "川", "寺", "市場"],
        ["蕎麦", "寿司", "団子", "煮物", "漬物", "天丼", "味噌汁", "羊羹"],
    )
    good = "\n".join(
        f"{place}の近くで友人と{dish}を食べたが、{place}は混んでいた。"
        for place, dish in zip(places, dishes, strict=True)
    )
    texts = {
        "good": good,
        "short": "猫が走った。",
        "menu": "\n".join(places * 9),
        "no stops": good.replace("。", ""),
    }
    Path("dump").mkdir()
    for part in (0, 1):
        table = pyarrow.table({"id": [f"{name} {part}" for name in texts], "text": list(texts.values())})
        parquet.write_table(table, f"dump/{part}.parquet")
    shell("python clean.py")
    assert parquet.read_table("clean").select(["id", "text"]).to_pylist() == [
        {"id": f"good {part}", "text": good} for part in (0, 1)
    ]
    assert len(list(Path("logs/completions").iterdir())) == 2


@pytest.mark.pipelines
def test_the_tokenizer_for_datatrove():
    from datatrove.utils.text import split_into_parts, split_into_sentences, split_into_words

    from mmtools.datatrove import Tokenizer

    tokenizer, text = (
        pickle.loads(pickle.dumps(Tokenizer("zh-general", words=["云朵山"]))),
        "去云朵山。 很好！",
    )
    assert split_into_words(text, tokenizer) == ["去", "云朵山", "。", "很", "好", "！"]
    assert tokenizer.sent_tokenize(text) == ["去云朵山。", "很好！"]
    assert (
        split_into_sentences(text, tokenizer)
        == split_into_parts(text, "SENTENCE", tokenizer)
        == ["去云朵山。", " 很好！"]
    )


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
