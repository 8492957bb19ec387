"""Fills one slot of a skeleton: finds a noun phrase's translation, and gives it the slot's form."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from mmtm.alignment.noun_phrases.skeleton import Slot, body, phrase_key
from mmtm.analysis.morphology import POSSESSOR, Morphology, number_of
from mmtm.analysis.tela import NounPhrase, Reading, Tela
from mmtm.analysis.words import Word, words_of
from mmtm.compose.gloss import gloss
from mmtm.compose.pieces import Piece, inflected
from mmtm.corpus.pairs import Example
from mmtm.lexicon.index import Lexicon, key
from mmtm.retrieval.skeletons import StoredNounPhrase


def fill(
    new: Tela,
    phrase: NounPhrase,
    example: Example,
    slot: Slot,
    known: Sequence[StoredNounPhrase],
    lexicon: Lexicon,
    morphology: Morphology,
) -> list[Piece] | None:
    """From an approved term, a stored noun phrase or the lexicon, in that order. None: none will do."""
    assert slot.target
    form = _form(new, phrase, example, slot)
    glossed = gloss(new, body(new, phrase), phrase.end, lexicon, morphology.language)
    article = gloss(new, phrase.start, body(new, phrase), lexicon, morphology.language)
    has_term = any(piece.origin == "term" for piece in glossed)
    whole_term = has_term and len(glossed) == 1
    if not whole_term and (stored := _stored(new, phrase, known, glossed, lexicon)):
        (donor, found), *others = stored
        assert found.target
        start = body(donor.target, found.target)
        piece = Piece(
            words_of(donor.target, start, found.target.end), "noun_phrase", phrase[:2], (donor.pair.key,)
        )
        own = donor.target.tokens[found.target.head].readings[0]
        if _number(donor.source, found.source) == _number(new, phrase):
            form["Number"] = own.feature("Number")  # a plural in one language may be a singular in the other
        if _has_possessor(donor, found):
            form |= {name: own.feature(name) for name in POSSESSOR}
        alternatives = tuple(_text(*other) for other in others)
        piece = inflected(
            replace(piece, alternatives=alternatives), form, morphology, found.target.head - start
        )
        return [*_determiner(new, phrase, article, example, slot, (donor, found)), piece]
    if any(piece.origin == "untranslated" for piece in glossed) or (
        len(glossed) > 1 and _overlaps(new, phrase, example, slot)
    ):
        return None
    last = inflected(glossed[-1], form, morphology)
    return [*_determiner(new, phrase, article, example, slot), *glossed[:-1], last]


def _form(new: Tela, phrase: NounPhrase, example: Example, slot: Slot) -> dict[str, str | None]:
    """The slot decides the case, and the possessor if that stands outside it; the new phrase the number."""
    old = Reading("", "", slot.features)
    number = _number(new, phrase)
    if number == _number(example.source, slot.source):
        number = old.feature("Number") or number
    inherited = not _has_possessor(example, slot)
    return {"Case": old.feature("Case"), "Number": number} | {
        n: old.feature(n) if inherited else None for n in POSSESSOR
    }


def _overlaps(new: Tela, phrase: NounPhrase, example: Example, slot: Slot) -> bool:
    """Whether the phrase shares a word with the one that it replaces, whose translation should then stay."""
    old = example.source.tokens[body(example.source, slot.source) : slot.source.end]
    return any(a.lemma == b.lemma for a in new.tokens[phrase.start : phrase.end] for b in old)


def _number(tela: Tela, phrase: NounPhrase) -> str | None:
    return number_of(tela.tokens[phrase.head].readings[0])


def _has_possessor(example: Example, slot: Slot) -> bool:
    """Whether a phrase holds its own possessor, as "my book" and "a fájl neve" do."""
    assert slot.target
    before = example.target.tokens[slot.target.start : slot.target.head]
    source = example.source.tokens[slot.source.start : slot.source.head]
    return any(t.pos in ("NOUN", "PROPN") for t in before) or any(
        t.readings[0].feature("Poss") for t in source
    )


def _text(example: Example, slot: Slot) -> str:
    assert slot.target
    return example.target.phrase(body(example.target, slot.target), slot.target.end)


def _stored(
    new: Tela, phrase: NounPhrase, known: Sequence[StoredNounPhrase], glossed: list[Piece], lexicon: Lexicon
) -> list[StoredNounPhrase]:
    """One occurrence of each stored translation, best attested first, as far as the terms allow it."""
    tokens = new.tokens[phrase.start : phrase.end]
    entries = [entry for match in lexicon.matches(tokens) for entry in match.entries]
    terms = {key(piece.text) for piece in glossed if piece.origin == "term"}
    groups: defaultdict[str, list[StoredNounPhrase]] = defaultdict(list)
    for example, slot in known:
        assert slot.target
        target = example.target.tokens[slot.target.start : slot.target.end]
        present = [entry for entry in entries if lexicon.occurrences(entry, target)]
        if all(entry.status != "forbidden" for entry in present) and terms <= {
            key(e.target) for e in present
        }:
            groups[phrase_key(example.target, slot.target)].append((example, slot))

    def fit(found: StoredNounPhrase) -> tuple[bool, float]:
        return _text_of(found[0].source, found[1].source) == _text_of(new, phrase), found[1].score

    ranked = sorted(groups.values(), key=lambda group: -sum(slot.score for _, slot in group))
    return [max(group, key=fit) for group in ranked]


def _text_of(tela: Tela, phrase: NounPhrase) -> str:
    return tela.phrase(body(tela, phrase), phrase.end)


def _article(tela: Tela, phrase: NounPhrase) -> str | None:
    return tela.tokens[phrase.start].lemma.lower() if body(tela, phrase) > phrase.start else None


def _determiner(
    new: Tela,
    phrase: NounPhrase,
    glossed: list[Piece],
    example: Example,
    slot: Slot,
    stored: StoredNounPhrase | None = None,
) -> list[Piece]:
    """The article of whichever phrase had the same one in the source. The stored one knows the gender."""
    wanted = _article(new, phrase)
    models = [
        (e, s) for e, s in filter(None, [stored, (example, slot)]) if _article(e.source, s.source) == wanted
    ]
    if _article(example.source, slot.source) == wanted:  # then the slot decides whether there is one at all
        models = [(e, s) for e, s in models if s.determiner and slot.determiner]
    elif not models:
        return glossed
    for model, found in models[:1]:
        assert found.target
        words: tuple[Word, ...] = words_of(model.target, found.target.start, body(model.target, found.target))
        if words:
            return [Piece(words, "example" if model is example else "noun_phrase", None, (model.pair.key,))]
    return []
