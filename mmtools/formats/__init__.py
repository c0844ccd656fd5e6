"""The formats of text and words: a module for each, the table that lists them, and the ways to read them."""
