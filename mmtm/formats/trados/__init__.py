"""The files of Trados Studio: memories and packages."""
