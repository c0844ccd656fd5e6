"""Bytes to lines and records, and back: compression, encodings, formats, atomic output."""
