"""Agreement inside the noun phrases of a draft."""
