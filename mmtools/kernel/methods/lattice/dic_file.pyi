class DicFile:
    token_count: int
    def __init__(
        self, units: memoryview, tokens: memoryview, features: memoryview, error: Exception
    ) -> None: ...
