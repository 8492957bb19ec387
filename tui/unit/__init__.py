"""The screen that shows one unit, and its dialogs."""
