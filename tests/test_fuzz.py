import fuzzing
import pytest


@pytest.mark.parametrize("target", fuzzing.TARGETS)
def test_a_short_seeded_run(target):
    outcomes = [fuzzing.attempt(target, seed) for seed in range(150)]
    assert True in outcomes, "nothing got past the first check"
    assert False in outcomes, "nothing was damaged"
