# Only the kernel calls this module; number_rules.pxd declares what it offers.
