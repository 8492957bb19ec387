"""Flags negations, modal verbs and other words that a suggestion may not have carried over."""

from collections.abc import Iterable, Sequence
from functools import cache

from mmtm import resources
from mmtm.analysis.tela import Tela, Token
from mmtm.suggest.pieces import Piece
from mmtm.suggest.query import Query
from mmtm.suggest.suggestion import Caution
from mmtm.suggest.terminology import tokens_of


@cache
def _listed(language: str, kind: str) -> frozenset[str]:
    return frozenset(resources.grammar(language, "meaning.toml").get(f"{kind}s", ()))


def _found(tokens: Iterable[Token], language: str, kind: str) -> list[Token]:
    return [token for token in tokens if not _listed(language, kind).isdisjoint(token.stems)]


def negations(query: Query) -> set[int]:
    found = _found(query.tela.tokens, query.corpus.scope.source, "negation")
    return {i for i, token in enumerate(query.tela.tokens) if token in found}


def _named(tokens: Sequence[Token]) -> str:
    return ", ".join(f"“{token.text}”" for token in tokens) or "none"


def _difference(query: Query, stored: Tela, kind: str) -> list[Caution]:
    new, old = (_found(tela.tokens, query.corpus.scope.source, kind) for tela in (query.tela, stored))
    if sorted(token.lemma.lower() for token in new) == sorted(token.lemma.lower() for token in old):
        return []
    return [Caution(kind, f"check the {kind}: this sentence has {_named(new)}, the stored one {_named(old)}")]


def changed(query: Query, stored: Tela) -> list[Caution]:
    """For a stored translation that is offered as it is."""
    return _difference(query, stored, "negation") + _difference(query, stored, "modal")


def lost(query: Query, pieces: Sequence[Piece], example: Tela | None) -> list[Caution]:
    """For an assembled one. Either can hide in an ending, so a change from the example is always flagged."""
    scope, tokens = query.corpus.scope, query.tela.tokens
    cautions = changed(query, example) if example else []
    flagged = {caution.kind for caution in cautions}
    ours = _found(tokens, scope.source, "negation")
    theirs = _found(tokens_of(word for piece in pieces for word in piece.words), scope.target, "negation")
    comparable = _listed(scope.source, "negation") and _listed(scope.target, "negation")
    if comparable and "negation" not in flagged and bool(ours) != bool(theirs):
        cautions.append(
            Caution("negation", f"check the negation: the source has {_named(ours)}, this {_named(theirs)}")
        )
    if unsaid := [tokens[i] for piece in pieces for i in piece.unlinked]:
        cautions.append(Caution("omission", f"check that this says {_named(unsaid)}"))
    if not example:
        written = {i for piece in pieces if piece.words and piece.source for i in range(*piece.source)}
        if dropped := _found((t for i, t in enumerate(tokens) if i not in written), scope.source, "modal"):
            cautions.append(Caution("modal", f"check the modal: no word here stands for {_named(dropped)}"))
    return cautions
