"""A language pair's stored work, annotated and ready for look-up."""
