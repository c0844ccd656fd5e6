class Symbols:
    def read(
        self, words: bytes | memoryview, runs_across_cuts: bool = False
    ) -> tuple[str, bytes, bytes, bytes]: ...
