from mmtools.kernel.core.stage import Stage
from mmtools.kernel.methods.method import Method
from mmtools.kernel.stages.removed_words import RemovedWords
from mmtools.kernel.stages.user_entries import UserEntries

class Segment(Stage):
    def __init__(
        self,
        method: Method,
        user: UserEntries | None,
        removed: RemovedWords | None,
        keep_runs: bool,
        for_merging: bool,
        joins_fragments: bool,
    ) -> None: ...

class GivenWords(Stage): ...
