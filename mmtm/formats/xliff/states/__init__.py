"""What each dialect says of a target's state and origin. Its module has `read` and `write`."""
