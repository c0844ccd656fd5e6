# Only the kernel calls this module; matches.pxd declares what it offers.
