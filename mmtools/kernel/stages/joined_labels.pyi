# Only the kernel calls this module; joined_labels.pxd declares what it offers.
