"""The loops, in Cython. Blocks of bytes go in and out, and the GIL is released between."""
