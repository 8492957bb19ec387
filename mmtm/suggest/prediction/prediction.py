"""What a prediction says."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Prediction:
    """How a translation goes on from what has been typed. Each text begins at the caret."""

    source: str
    typed: str
    completion: str = ""  # the best guess: one word or more, unless the translation looks finished
    likely: str = ""  # as much of it as is likely to be right, which may be nothing
    alternatives: tuple[str, ...] = ()  # other guesses at its first word, the likeliest first
