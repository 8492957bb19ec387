"""JSON files of software strings."""
