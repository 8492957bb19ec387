"""Word alignment. `model.WordModel` is the way in."""
