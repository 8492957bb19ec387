"""Replaces numbers, dates, codes and the like in a stored translation, and checks them in any other."""

from mmtm.rules.adaptation import Adaptation, Change, Doubt
from mmtm.rules.engine import Rules, rules_for
from mmtm.rules.examples import Failure, RuleReport, check_rules
from mmtm.rules.values import Value

__all__ = [
    "Adaptation",
    "Change",
    "Doubt",
    "Failure",
    "RuleReport",
    "Rules",
    "Value",
    "check_rules",
    "rules_for",
]
