"""gettext catalogues, as text (PO) and compiled (MO)."""
