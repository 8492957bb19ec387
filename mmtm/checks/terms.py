"""Checks that a translation has the approved terms, and no forbidden one."""

from collections.abc import Sequence

from mmtm.analysis.tela import Token
from mmtm.checks.caution import Caution
from mmtm.checks.fault import Fault
from mmtm.lexicon.terminology import Terminology

KINDS = {"forbidden": "forbidden_term", "term": "missing_term"}  # as suggestions name them


def term_faults(terms: Terminology, target: Sequence[Token]) -> list[Fault]:
    faults = []
    for entry in dict.fromkeys(terms.breaches(target)):
        start, end = terms.places(entry, target)[0]
        message = f"“{entry.target}” is forbidden for “{entry.source}”"
        faults.append(Fault("forbidden", message, (target[start].start, target[end - 1].end)))
    for entries in dict.fromkeys(tuple(t.entries) for t in terms.required if not terms.present(t, target)):
        wanted = " or ".join(f"“{entry.target}”" for entry in entries)
        faults.append(Fault("term", f"the term for “{entries[0].source}” is {wanted}"))
    return faults


def check_terms(terms: Terminology, target: Sequence[Token]) -> list[Caution]:
    return [Caution(KINDS[fault.kind], fault.message) for fault in term_faults(terms, target)]
