"""Gives each noun of a draft the form that its place demands, whatever form it was found in."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from mmtm.analysis.morphology import NOMINAL, Form, Morphology, has_form
from mmtm.compose.options import TranslationOption, features
from mmtm.compose.pieces import inflected
from mmtm.compose.repair.changes import Path
from mmtm.compose.repair.demands import Demand
from mmtm.decoding.features import Feature
from mmtm.lexicon.grammar import NAMES

CLOSING = '”"’»'


def declined(path: Path, demands: Mapping[int, Demand], morphology: Morphology) -> Path:
    found = list(path)
    for n, head, demand in _bound(path, demands):
        found[n] = _declined(found[n], head, demand, morphology)
    return found


def misfits(path: Path, demands: Mapping[int, Demand]) -> list[TranslationOption]:
    bound = _bound(path, demands)
    return [
        path[n] for n, head, demand in bound if not has_form(path[n].piece.words[head].reading, demand.form)
    ]


def _bound(path: Path, demands: Mapping[int, Demand]) -> Iterator[tuple[int, int, Demand]]:
    """Each option that a demand is made of, with the word that must meet it."""
    for n, option in enumerate(path):
        for i in range(*option.span):
            if i in demands and demands[i].start < option.span[0]:
                head = _head(option, i)
                if (
                    head is not None
                    and not _stays_bare(path[n + 1 :])
                    and not _nominalised(path, demands[i].verb)
                ):
                    yield n, head, demands[i]


def reattached(path: Path, stored: Path, morphology: Morphology) -> Path:
    """An ending after a quotation mark follows the word that is now inside: „fájl”-t, „ablak”-ot."""
    found, written = list(path), [n for n, option in enumerate(path) if option.piece.words]
    for first, second, third, n in zip(written, written[1:], written[2:], written[3:], strict=False):
        if path[third].piece.words[0].text != "-":
            continue
        inside, quote, hyphen, ending = (path[each].piece for each in (first, second, third, n))
        if quote.position and quote.text in CLOSING and not quote.follows(inside) and ending.follows(hyphen):
            old, (word,) = stored[quote.position - 1].piece.text, ending.words
            text = morphology.reattached(old, word.text, inside.words[-1].text)
            ending = replace(ending, words=(word._replace(text=text or word.text),), stored_as=word.text)
            found[n] = path[n]._replace(
                piece=replace(ending, reason=f"the ending that {old} had", unconfirmed=not text)
            )
    return found


def _head(option: TranslationOption, i: int) -> int | None:
    """The word that bears the form of a source noun: its translation, or an unlinked noun after that."""
    words, heads = option.piece.words, dict(option.heads)
    if (
        not words
        or option.piece.origin == "untranslated"
        or (i not in heads and (heads or option.piece.position is not None))
    ):
        return None
    at = heads.get(i, -1) % len(words)
    while at + 1 < len(words) and words[at + 1].reading.pos == "NOUN" and at + 1 not in heads.values():
        at += 1
    return at if words[at].reading.pos in NOMINAL and words[at].text[-1].isalnum() else None


def _nominalised(path: Path, verb: int | None) -> bool:
    """A verb that has become a noun governs no case."""
    if verb is None:
        return False
    options = [option for option in path if verb in range(*option.span)]
    return not any(word.reading.pos == "VERB" for option in options for word in option.piece.words)


def _stays_bare(rest: Path) -> bool:
    """A label in quotes, or before a word such as "button" that the source lacks, stays bare."""
    after = next((option for option in rest if option.piece.words), None)
    if not after or not (word := after.piece.words[0]):
        return False
    return word.text in CLOSING or bool(word.reading.pos == "NOUN" and after.features[Feature.KEPT_CONTENT])


def _declined(
    option: TranslationOption, head: int, demand: Demand, morphology: Morphology
) -> TranslationOption:
    piece, word = option.piece, option.piece.words[head]
    if not demand.form:
        return option._replace(piece=replace(piece, unconfirmed=True))
    reason = f"{_named(demand.form)}, {demand.cause}"
    if has_form(word.reading, demand.form):
        return option._replace(piece=replace(piece, reason=reason)) if piece.stored_as else option
    if (new := inflected(piece, dict(demand.form), morphology, head)) is piece:
        bare = not word.reading.feature("Case") and dict(demand.form).get("Case", "Nom") == "Nom"
        return option if bare else option._replace(piece=replace(piece, unconfirmed=True))
    values = {Feature.INFLECTED: 1, Feature.FORM_AGREES: 1, Feature.FORM_DIFFERS: 0}
    return option._replace(piece=replace(new, reason=reason), features=features(values, option.features))


def _named(form: Form) -> str:
    wanted = dict(form)
    names = [NAMES.get((name, wanted.get(name) or "")) for name in ("Case", "Number")]
    return " ".join(
        name
        for name in [*names, wanted.get("Person[psor]") and "possessed"]
        if name and (name != "singular" or not names[0])
    )
