"""Learners. Each reads a corpus and writes text that mm-build-dict compiles."""
