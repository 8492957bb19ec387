"""Whether a stored pair was made for the context and plural form that are asked for."""

from collections.abc import Sequence

from mmtm.checks.caution import Caution
from mmtm.retrieval.candidates import Candidate
from mmtm.store.pairs import Pair
from mmtm.text import plurals
from mmtm.text.usage import FORM, RESOURCE, Usage, contexts, values


def guessed(form: str | None) -> Caution:
    return Caution("plural", f"the plural form “{form}” is a guess: this text was not stored as that form")


def misfits(pair: Pair, usage: Usage) -> list[Caution]:
    """A pair that names no context may serve in any."""
    cautions = []
    stored = contexts(pair.usage)
    if usage.context is not None and usage.context not in stored and "" not in stored:
        cautions.append(Caution("context", f"it was translated for another context, “{stored[0]}”"))
    forms = values(pair.usage, FORM)
    if (
        usage.form
        and usage.form not in forms
        and (forms or plurals.is_ambiguous(pair.target_language, usage.form))
    ):
        cautions.append(guessed(usage.form))
    return cautions


def fittest(candidates: Sequence[Candidate], usage: Usage) -> list[Candidate]:
    """Without the translations of a source that has one which fits better."""

    def flaws(pair: Pair) -> tuple[int, bool]:
        return len(misfits(pair, usage)), not is_own(pair, usage)

    return [
        candidate
        for candidate in candidates
        if all(
            flaws(candidate.pair) <= flaws(c.pair)
            for c in candidates
            if c.pair.source == candidate.pair.source
        )
    ]


def is_own(pair: Pair, usage: Usage) -> bool:
    """Whether it was stored under this very context or resource name."""
    named = bool(usage.context) and usage.context in contexts(pair.usage)
    return named or usage.resource in values(pair.usage, RESOURCE)
