"""What Word, PowerPoint and Excel files share: Office Open XML."""
