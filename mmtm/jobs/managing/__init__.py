"""Looks after what is stored: units, documents, memories and their users."""
