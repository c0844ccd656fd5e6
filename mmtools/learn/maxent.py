"""A maximum-entropy classifier over hashed features, trained by L-BFGS with a Gaussian prior."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_matrix

from mmtools.report import Reporter

MOST_FEATURES = 400_000  # past this the rarest are left out, for time and memory

Floats = NDArray[np.float64]


def lbfgs(
    loss: Callable[[Floats], tuple[float, Floats]],
    frequencies: Floats,
    variance: float,
    iterations: int,
    reporter: Reporter,
) -> Floats:
    """Minimise a loss, which returns its gradient too, with a Gaussian prior around 0.

    Each weight is searched in units that suit how often its feature occurs, which saves most iterations.
    """
    units = 1 / np.sqrt(0.1 * frequencies + 1 / variance)
    with reporter.progress("training", iterations) as progress:

        def objective(scaled: Floats) -> tuple[float, Floats]:
            weights = scaled * units
            value, gradient = loss(weights)
            return value + float(weights @ weights) / (2 * variance), (gradient + weights / variance) * units

        result = minimize(
            objective,
            np.zeros(len(units)),
            jac=True,
            method="L-BFGS-B",
            callback=lambda _: progress.advance(),
            options={"maxiter": iterations, "maxcor": 6, "ftol": 1e-6},
        )
    return np.asarray(result.x * units)


def _index(rows: NDArray[np.uint64]) -> tuple[NDArray[np.uint64], Floats, csr_matrix]:
    """The keys that are kept, their counts, and a matrix with a column for each."""
    counted = [np.unique(column, return_counts=True) for column in rows.T]
    least = 1
    while sum(np.count_nonzero(counts >= least) for _, counts in counted) > MOST_FEATURES:
        least += 1
    kept = [(keys[counts >= least], counts[counts >= least]) for keys, counts in counted]
    columns, present = np.zeros(rows.shape, np.int32), np.zeros(rows.shape, np.float32)
    first = 0
    for template, (keys, _) in enumerate(kept):
        if len(keys):
            places = np.minimum(np.searchsorted(keys, rows[:, template]), len(keys) - 1)
            columns[:, template], present[:, template] = first + places, keys[places] == rows[:, template]
            first += len(keys)
    starts = np.arange(0, rows.size + 1, rows.shape[1])
    matrix = csr_matrix((present.ravel(), columns.ravel(), starts), shape=(len(rows), first))
    return np.concatenate([k for k, _ in kept]), np.concatenate([c for _, c in kept]).astype(float), matrix


def train(
    rows: NDArray[np.uint64], allowed: NDArray[np.bool_], variance: float, iterations: int, reporter: Reporter
) -> tuple[NDArray[np.uint64], Floats]:
    """Return the features' keys and a row of weights for each, one a tag.

    `rows` has a key for each example and template. `allowed` marks for each example its right tag, or
    the several that it could have.
    """
    keys, counts, matrix = _index(rows)
    tags = allowed.shape[1]
    ones = np.ones(tags, np.float32)

    def loss(weights: Floats) -> tuple[float, Floats]:
        odds = np.exp(np.clip(matrix @ weights.reshape(-1, tags).astype(np.float32), -35, 35))
        right = odds * allowed
        all_sums, right_sums = odds @ ones, right @ ones
        errors = odds / all_sums[:, None] - right / right_sums[:, None]
        return float(np.log(all_sums / right_sums).sum(dtype=np.float64)), (matrix.T @ errors).ravel()

    return keys, lbfgs(loss, np.repeat(counts, tags), variance, iterations, reporter).reshape(-1, tags)
