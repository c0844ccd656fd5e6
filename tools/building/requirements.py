"""Print what a checkout needs in order to build, run and train."""

import tomllib
from pathlib import Path

if __name__ == "__main__":
    settings = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))
    project = settings["project"]
    needs = (
        settings["build-system"]["requires"]
        + project["dependencies"]
        + project["optional-dependencies"]["train"]
    )
    print(*needs, sep="\n")
