"""What agencies send to be translated: packages and project folders."""
