"""Segments with inline tags, translation units and language codes."""
