"""What every pass shares: buffers, the block, Unicode properties, atoms and vector loops."""
