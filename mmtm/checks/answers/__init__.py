"""Judges an outside engine's answer by its text alone."""

from mmtm.checks.answers.cleaning import cleaned
from mmtm.checks.answers.verdicts import suspect, unusable

__all__ = ["cleaned", "suspect", "unusable"]
