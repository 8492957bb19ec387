"""Briefs an outside engine from the memory, checks its answer, and ranks it among our own."""
