"""The user's lexicon, and the mining of new entries."""
