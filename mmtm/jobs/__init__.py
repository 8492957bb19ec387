"""The jobs behind the public face, each over a Workspace."""
