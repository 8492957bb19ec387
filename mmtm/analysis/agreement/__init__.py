"""What agrees with a noun, and in which form, from agreement.toml."""
