"""Measures mmtools beside its peers. docs/benchmarks.md states the method."""
