# Only the kernel calls this module; json_syntax.pxd declares what it offers.
