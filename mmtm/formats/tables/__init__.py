"""Memories and lexicons as rows and columns."""
