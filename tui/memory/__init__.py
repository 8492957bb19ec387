"""The stored units."""
