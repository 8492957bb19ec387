"""Noun phrase alignment, and the skeletons that follow from it."""
