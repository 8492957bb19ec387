"""Quality estimation: how many edits each draft is likely to need, and which of its words need them."""
