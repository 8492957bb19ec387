"""Checks that a translation has the approved terms, and no forbidden one."""

from collections.abc import Sequence

from mmtm.analysis.tela import Token
from mmtm.checks.caution import Caution
from mmtm.lexicon.terminology import Terminology


def check_terms(terms: Terminology, target: Sequence[Token]) -> list[Caution]:
    cautions = [
        Caution("forbidden_term", f"“{entry.target}” is forbidden for “{entry.source}”")
        for entry in dict.fromkeys(terms.breaches(target))
    ]
    for entries in dict.fromkeys(tuple(t.entries) for t in terms.required if not terms.present(t, target)):
        wanted = " or ".join(f"“{entry.target}”" for entry in entries)
        cautions.append(Caution("missing_term", f"the term for “{entries[0].source}” is {wanted}"))
    return cautions
