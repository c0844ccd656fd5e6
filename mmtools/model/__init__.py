"""Lexicons and other sources, and the model file that they compile into."""
