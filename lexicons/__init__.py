"""Starter lexicons: one TSV file a language pair."""
