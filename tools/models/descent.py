"""Learns weights for a choice among a few lanes, over arrays of numbered features."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmtools.kernel.training.softmax_descent import LANES, descend

IMPOSSIBLE = -100.0  # the prior of a lane that an example lacks
FIRST_SQUARE, SURE = 0.5, 0.97


class Examples(NamedTuple):
    features: NDArray[np.int32]  # a column for each template; 0 stands for none
    priors: NDArray[np.float32]  # a row of lanes for each kind of example
    prior_numbers: NDArray[np.int32]
    answers: NDArray[np.uint8]  # a bit for each lane that is right


class Descent:
    def __init__(self, examples: Examples) -> None:
        self.examples, self.generator = examples, np.random.default_rng(0)
        self.weights = np.zeros((examples.features.max() + 1, LANES), np.float32)
        self.squares = np.full_like(self.weights, FIRST_SQUARE)

    def run(self, chosen: NDArray[Any], rate: float, hidden: NDArray[Any]) -> None:
        """Passes once over the examples. Each step goes without the templates in its bits of `hidden`."""
        order = self.generator.permutation(chosen).astype(np.int32)
        descend(*self.examples, order, self.weights, self.squares, rate, SURE, hidden.astype(np.uint8))
