"""Measures suggestions against known translations."""
