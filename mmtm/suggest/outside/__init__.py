"""Briefs an outside engine from the memory, checks its answer against the memory, and ranks it among our own."""
