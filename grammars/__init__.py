"""Knowledge of languages, as data: one folder a language."""
