"""Columns of text, and of lists of words, through Arrow's C interface."""
