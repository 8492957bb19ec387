"""Morphological generation: from a lemma and its features to a word form."""
