"""The checks in the workbench: their list, their notices, and spelling in the editor."""
