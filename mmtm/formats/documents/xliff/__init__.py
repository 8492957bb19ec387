"""XLIFF files as documents to translate."""
