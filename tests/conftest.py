import os

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("support")

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
for name in ("MM_MODEL", "MM_USER_DICT", "MM_PORTABLE", "MM_UNIDIC", "MECABRC"):
    os.environ.pop(name, None)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_collection_modifyitems(items):
    """The install takes longest, so it starts first."""
    items.sort(key=lambda item: item.path.name != "test_install.py")
