"""Deciding each gap by the summed weights of the n-grams around it."""
