"""Repair inside a word: one part of a dotted name, or one member of a compound."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher

from mmtm.analysis.tela import Reading, Tela
from mmtm.analysis.words import Word, words_of
from mmtm.compose.options import TranslationOption, features
from mmtm.compose.pieces import Piece
from mmtm.decoding.features import Feature
from mmtm.retrieval.examples import Zone
from mmtm.retrieval.phrases import DOTTED, PART
from mmtm.text.segment import Span

STEM = 4  # letters by which a member of a compound is recognised
MEMBERS = 2  # translations of a new member that are tried


def dotted_names(zone: Zone) -> dict[int, Span]:
    """For each dotted name in the example's source, the tokens of one with as many parts in its target."""
    source, target = zone.example.source, zone.example.target
    theirs, found = list(DOTTED.finditer(target.text)), {}
    for j, token in enumerate(source.tokens):
        if DOTTED.fullmatch(token.text):
            alike = [name for name in theirs if len(PART.findall(name[0])) == len(PART.findall(token.text))]
            for name in sorted(alike, key=lambda name: name[0] != token.text)[:1]:
                theirs.remove(name)
                found[j] = target.covering(*name.span()) or (0, 0)
    return found


def in_dotted_names(source: Tela, zone: Zone, parts: Mapping[str, str]) -> Iterator[TranslationOption]:
    """The stored name with the parts that differ replaced. `parts` has the memory's translations of them."""
    example, names = zone.example, dotted_names(zone)
    for j, i, _ in zone.steps:
        if i is None or j is None or j not in names or not DOTTED.fullmatch(name := source.tokens[i].text):
            continue
        old, new = PART.findall(example.source.tokens[j].text), PART.findall(name)
        stored = PART.findall(example.target.phrase(*names[j]))
        blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
        known = {b + n: stored[a + n] for a, b, size in blocks for n in range(size) if a + n < len(stored)}
        if known and old != new:
            translations = {} if stored == old else parts
            written = iter([known.get(n) or _cased(translations.get(p, p), p) for n, p in enumerate(new)])
            text = "".join(next(written) if PART.match(bit) else bit for bit in re.split(r"([._])", name))
            words = words_of(example.target, *names[j])
            word = Word(text, words[0].space, Reading(text, "PROPN"), words[-1].tight)
            stored_as = example.target.phrase(*names[j])
            piece = Piece((word,), "phrase", (i, i + 1), (example.pair.key,), stored_as=stored_as)
            yield TranslationOption((i, i + 1), piece, features({Feature.IN_NAME: 1}))


def _cased(text: str, model: str) -> str:
    return (
        text
        if text == model
        else text.upper()
        if model.isupper()
        else text.capitalize()
        if model.istitle()
        else text.lower()
    )


def in_compounds(
    source: Tela, zone: Zone, ranked: Mapping[Span, Sequence[TranslationOption]]
) -> Iterator[TranslationOption]:
    """Where one word stood for a modifier and its head, and the modifier alone has changed.

    The head keeps its spelling and its ending. `ranked` has the options of each span, best first.
    """
    example = zone.example
    linked = {(link.source, link.target) for link in example.alignment.links}
    for (j, i, layer), (k, head, head_layer) in zip(zone.steps, zone.steps[1:], strict=False):
        if i is None or head is None or layer in (1, 2) or head_layer != 1:
            continue
        for position in sorted({t for s, t in linked if s in (j, k)}):
            (word,) = words_of(example.target, position, position + 1)
            if not (cut := _head_start(word.text, ranked.get((head, head + 1), ()))):
                continue
            joint = "-" if word.text[cut - 1] == "-" else ""
            single = [o for o in ranked.get((i, i + 1), ()) if len(o.piece.words) == 1]
            for option in [o for o in single if o.piece.origin != "untranslated"][:MEMBERS]:
                member = (
                    option.piece.words[0].reading.lemma
                    if option.piece.origin != "copied"
                    else option.piece.text
                )
                member = member[0].upper() + member[1:] if word.text[0].isupper() else member
                text = member + (joint or "-" * (option.piece.origin == "copied")) + word.text[cut:]
                piece = Piece(
                    (word._replace(text=text, reading=word.reading._replace(lemma=text)),),
                    "phrase",
                    (i, head + 1),
                    (example.pair.key, *option.piece.keys),
                    stored_as=word.text,
                    evident=option.piece.evident,
                )
                yield TranslationOption(
                    (i, head + 1), piece, features({Feature.IN_COMPOUND: 1}, option.features), ((head, 0),)
                )


def _head_start(compound: str, translations: Sequence[TranslationOption]) -> int:
    """Where one of a head's translations begins inside the compound; 0 if none does."""
    stems = [o.piece.words[-1].reading.lemma.lower()[: STEM + 1] for o in translations if o.piece.words]
    starts = [compound.lower().rfind(stem) for stem in stems if len(stem) >= STEM - 1]
    return next((start for start in starts if start >= STEM - 1), 0)
