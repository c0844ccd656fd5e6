from typing import Any

LANES: int

def descend(
    features: Any,
    priors: Any,
    prior_numbers: Any,
    answers: Any,
    order: Any,
    weights: Any,
    squares: Any,
    rate: float,
    sure: float,
    hidden: Any,
) -> int: ...
