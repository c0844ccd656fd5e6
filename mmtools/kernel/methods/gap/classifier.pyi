from mmtools.kernel.methods.gap.features import GapFeatures
from mmtools.kernel.methods.method import Method

def hash_parts(key: int) -> tuple[int, int]: ...

class Gap(Method):
    def __init__(
        self, features: GapFeatures, slots: bytes | memoryview, shifts: bytes | memoryview
    ) -> None: ...
