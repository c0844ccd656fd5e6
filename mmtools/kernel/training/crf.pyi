import numpy as np
from numpy.typing import NDArray

from mmtools.kernel.methods.lattice.dictionary import Dictionary

def lattice_nodes(dictionary: Dictionary, sentences: list[bytes]) -> bytes: ...

class Chain:
    def __init__(self, nodes: NDArray[np.int32], by_end: NDArray[np.int32], right_ids: int) -> None: ...
    def expect(
        self,
        scores: NDArray[np.float64],
        pair_weights: NDArray[np.float64],
        node_counts: NDArray[np.float64],
        pair_counts: NDArray[np.float64],
        sign: float,
    ) -> float: ...
