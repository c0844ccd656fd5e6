# Only the kernel calls this module; characters.pxd declares what it offers.
