import fuzzing
import pytest


@pytest.mark.parametrize("target", fuzzing.TARGETS)
def test_a_short_seeded_run(target):
    outcomes = [fuzzing.attempt(target, seed) for seed in range(150)]
    assert True in outcomes, "nothing got past the first check"
    assert False in outcomes, "nothing was damaged"


def test_a_damaged_score_does_not_overflow():
    """Only the sanitizer build can see that."""
    assert fuzzing.attempt("model", 754955622669)
