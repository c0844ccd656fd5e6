import os
import shutil
import sys
from pathlib import Path

import pytest
from support import ROOT, shell


@pytest.mark.installed
def test_the_main_job_runs_from_an_sdist():
    ignored = shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "*.so", "*.mm")
    shutil.copytree(ROOT, "source", ignore=ignored)
    shell(f"""
        python -m build --sdist --no-isolation source -o dist
        rm -r source
        {sys.executable} -m venv new
        MM_CFLAGS=-O0 new/bin/pip install -q dist/*.tar.gz
    """)
    assert shell("echo 98,700円の本棚 | new/bin/mm-segment | new/bin/mm-postproc") == "98,700 円 の 本棚\n"
    assert shell("echo 下雨了 | new/bin/mm-segment -m zh") == "下雨 了\n"
    assert "mmtools[train]" in shell("! new/bin/mm-learn-cis < /dev/null 2>&1")
    [package] = Path("new").glob("lib/*/site-packages/mmtools")
    assert set(os.listdir(package / "bundled/notices")) == set(os.listdir(ROOT / "mmtools/bundled/notices"))
    assert {page.name for page in Path("new/share/man").glob("*/*")} == set(os.listdir(ROOT / "man"))
