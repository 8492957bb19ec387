"""Turns documents and their translations into units."""
