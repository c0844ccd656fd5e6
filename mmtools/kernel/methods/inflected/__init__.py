"""Segmenting with each inflected form as one word."""
