"""MeCab's search over a MeCab dictionary."""
