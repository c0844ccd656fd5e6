from array import array

def build_trie(
    entries: bytes, values: array[int], heats: array[float], aliases: dict[int, int], exact: bool = False
) -> tuple[bytes, bytes, bytes, bytes]: ...
