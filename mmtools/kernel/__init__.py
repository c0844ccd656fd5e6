"""The loops, in Cython. Blocks of bytes go in and out, and the GIL is released between.

All its modules are linked into one shared object, in which mmtools/importing.py finds them.
"""
