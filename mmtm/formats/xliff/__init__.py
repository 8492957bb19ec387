"""XLIFF as a memory, and the parts that XLIFF documents share with it."""
