"""Repair of a near match: what of its translation still holds, and where the new words go."""
