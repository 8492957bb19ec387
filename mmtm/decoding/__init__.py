"""Phrase-based decoding over plain arrays. These modules import numba, which is slow to load."""
