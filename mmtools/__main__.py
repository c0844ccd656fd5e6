"""python -m mmtools COMMAND [ARGUMENT...]"""

from mmtools.commands import module_main

module_main()
