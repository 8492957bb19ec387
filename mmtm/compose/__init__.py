"""Builds drafts of a translation from what retrieval has found. It knows no database."""
