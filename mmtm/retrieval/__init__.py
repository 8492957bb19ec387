"""From a sentence to the stored work that bears on it. What it returns are plain values."""
