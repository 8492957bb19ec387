"""The project folders of OmegaT."""
