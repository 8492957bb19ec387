"""Gives the verbs of a draft the form of their place."""
