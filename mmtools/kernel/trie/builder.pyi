MOST_NODES: int

def build_trie(
    entries: bytes,
    values: bytes,
    frequencies: bytes,
    aliases: dict[int, int],
    exact: bool = False,
    aligns_firsts: bool = False,
) -> tuple[bytes, bytes, bytes, bytes]: ...
