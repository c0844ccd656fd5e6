from array import array

MOST_NODES: int

def build_trie(
    entries: bytes,
    values: array[int],
    frequencies: array[float],
    aliases: dict[int, int],
    exact: bool = False,
    aligns_firsts: bool = False,
) -> tuple[bytes, bytes, bytes, bytes]: ...
