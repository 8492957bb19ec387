"""The stages of the chain, a module each."""
