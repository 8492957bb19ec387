"""Machine translation by something outside the memory: a module for each engine."""
