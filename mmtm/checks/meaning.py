"""Flags negations, modal verbs and other words that a suggestion may not have carried over."""

from collections.abc import Iterable, Sequence
from functools import cache

from mmtm import resources
from mmtm.analysis.tela import Tela, Token
from mmtm.checks.caution import Caution


@cache
def _listed(language: str, kind: str) -> frozenset[str]:
    return frozenset(resources.grammar(language, "meaning.toml").get(f"{kind}s", ()))


def _found(tokens: Iterable[Token], language: str, kind: str) -> list[Token]:
    return [token for token in tokens if not _listed(language, kind).isdisjoint(token.stems)]


def negations(tela: Tela, language: str) -> set[int]:
    found = _found(tela.tokens, language, "negation")
    return {i for i, token in enumerate(tela.tokens) if token in found}


def _named(tokens: Sequence[Token]) -> str:
    return ", ".join(f"“{token.text}”" for token in tokens) or "none"


def changed(new: Tela, stored: Tela, language: str) -> list[Caution]:
    """Between two sources. Either can hide in an ending, so even a repaired change is flagged."""
    cautions = []
    for kind in ("negation", "modal"):
        ours, theirs = (_found(tela.tokens, language, kind) for tela in (new, stored))
        if sorted(token.lemma.lower() for token in ours) != sorted(token.lemma.lower() for token in theirs):
            message = f"check the {kind}: this sentence has {_named(ours)}, the stored one {_named(theirs)}"
            cautions.append(Caution(kind, message))
    return cautions


def negated_alike(
    source: Sequence[Token], target: Sequence[Token], languages: tuple[str, str]
) -> list[Caution]:
    ours, theirs = _found(source, languages[0], "negation"), _found(target, languages[1], "negation")
    if bool(ours) == bool(theirs) or not all(_listed(language, "negation") for language in languages):
        return []
    return [Caution("negation", f"check the negation: the source has {_named(ours)}, this {_named(theirs)}")]


def omitted(unsaid: Sequence[Token]) -> list[Caution]:
    return [Caution("omission", f"check that this says {_named(unsaid)}")] if unsaid else []


def dropped_modals(unwritten: Iterable[Token], language: str) -> list[Caution]:
    dropped = _found(unwritten, language, "modal")
    return (
        [Caution("modal", f"check the modal: no word here stands for {_named(dropped)}")] if dropped else []
    )
