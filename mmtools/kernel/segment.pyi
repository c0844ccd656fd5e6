from mmtools.kernel.method import Method
from mmtools.kernel.stage import Stage
from mmtools.kernel.user import UserEntries

class Segment(Stage):
    def __init__(
        self, method: Method, user: UserEntries | None, keep_runs: bool, for_merging: bool
    ) -> None: ...

class GivenWords(Stage): ...
