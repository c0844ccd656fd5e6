"""Readers that fill a block from lines of input, and writers that turn it into lines of output."""
