"""Judges a translation against its source: a module for each family of checks."""
