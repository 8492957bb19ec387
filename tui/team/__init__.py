"""Several memories, filters, and management by the document."""
