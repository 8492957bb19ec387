"""Translating a document by hand."""
