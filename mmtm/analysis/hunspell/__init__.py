"""Morphological analysis by Hunspell's dictionaries."""
