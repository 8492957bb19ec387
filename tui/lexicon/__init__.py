"""The lexicon and its review queue."""
