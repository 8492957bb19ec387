"""Dialogs, forms and tables that several screens use."""
