"""The memory over HTTP: our own API, a page to try it on, and the protocols that other tools speak."""
