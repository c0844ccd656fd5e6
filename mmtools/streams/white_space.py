"""White space as the kernel knows it: Unicode's White_Space. Python's own takes in four controls more."""

from mmtools.kernel.core.characters import WHITE_SPACE_CHARACTERS
from mmtools.lean import pattern

BLANKS = WHITE_SPACE_CHARACTERS
WHITE_SPACE = pattern(f"[{BLANKS}]+")
WORD = pattern(f"[^{BLANKS}]+")
HARD_BOUNDARY = pattern(f"  |[{BLANKS.replace(' ', '')}]")  # in segmented text, all but a lone space
