"""How alike two segments are, and which stored ones are worth comparing."""
