# Only the kernel calls this module; addresses.pxd declares what it offers.
