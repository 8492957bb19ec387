"""The chain of stages that answers a sentence: exact, composed, fuzzy, machine."""
