# Only the kernel calls this module; atoms.pxd declares what it offers.
