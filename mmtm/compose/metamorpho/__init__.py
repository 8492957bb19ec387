"""Skeletons and slots, as in MetaMorpho TM (Hodász and Pohl)."""
