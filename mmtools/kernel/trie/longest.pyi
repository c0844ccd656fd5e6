# Only the kernel calls this module; longest.pxd declares what it offers.
