"""White space as the kernel knows it: Unicode's White_Space. Python's own takes in four controls more."""

import re

from mmtools.kernel.core.characters import WHITE_SPACE_CHARACTERS

BLANKS = WHITE_SPACE_CHARACTERS
WHITE_SPACE = re.compile(f"[{BLANKS}]+")
WORD = re.compile(f"[^{BLANKS}]+")
HARD_BOUNDARY = re.compile(f"  |[{BLANKS.replace(' ', '')}]")  # in segmented text, all but a lone space
