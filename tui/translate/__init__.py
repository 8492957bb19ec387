"""The screen on which one translates."""
