"""Flags negations, modal verbs, number words and antonyms that a suggestion may not have carried over."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from mmtm.analysis.tela import Tela, Token
from mmtm.checks.caution import Caution
from mmtm.checks.wording import Wording, stems, wording_for


class Change(NamedTuple):
    """A change of meaning between two sources, with the tokens that it concerns."""

    caution: Caution
    new: tuple[int, ...]  # for a word that is gone, the one that now stands in its place
    stored: tuple[int, ...]  # none for a word that was added


class Difference(NamedTuple):
    """The tokens that two sentences do not share in the same order."""

    new: set[int]
    stored: dict[int, int]  # each with its place in the new sentence


def negations(tela: Tela, language: str) -> set[int]:
    return set(wording_for(language).negations(tela.tokens))


def changed(new: Tela, stored: Tela, language: str) -> list[Caution]:
    """Between two sources. A change can hide in an ending, so even a repaired one is flagged."""
    return [change.caution for change in changes(new, stored, language)]


def changes(new: Tela, stored: Tela, language: str) -> list[Change]:
    """The cautions of `changed`, each with its tokens."""
    wording, difference = wording_for(language), _difference(new, stored)
    found = []
    for kind, find in ("negation", wording.negations), ("modal", wording.modals), ("number", wording.numbers):
        ours, theirs = find(new.tokens), find(stored.tokens)
        added = [i for i in ours if i in difference.new]
        gone = [j for j in theirs if j in difference.stored]
        a, b = [new.tokens[i] for i in ours], [stored.tokens[j] for j in theirs]
        if _lemmas(a) != _lemmas(b):
            message = f"check the {kind}: this sentence has {_named(a)}, the stored one {_named(b)}"
            if not (added or gone):  # the same word, which is a negation on one side alone
                added, gone = ours, theirs
        elif kind == "negation" and added and gone:
            message = f"check the negation: {_named(a)} stands elsewhere in the stored sentence"
        else:
            continue
        places = added or sorted({difference.stored.get(j, j) for j in gone})
        inside = tuple(dict.fromkeys(min(i, len(new.tokens) - 1) for i in places if new.tokens))
        found.append(Change(Caution(kind, message), inside, tuple(gone)))
    return [*found, *_antonyms(new, stored, difference, wording)]


def _lemmas(tokens: Iterable[Token]) -> list[str]:
    return [token.lemma.lower() for token in tokens]


def _difference(new: Tela, stored: Tela) -> Difference:
    edits = Levenshtein.editops(_lemmas(stored.tokens), _lemmas(new.tokens))
    return Difference(
        {edit.dest_pos for edit in edits if edit.tag != "delete"},
        {edit.src_pos: edit.dest_pos for edit in edits if edit.tag != "insert"},
    )


def _antonyms(new: Tela, stored: Tela, difference: Difference, wording: Wording) -> Iterator[Change]:
    ours, theirs = _words(new, wording), _words(stored, wording)
    gone = {there: forms for there, forms in theirs.items() if difference.stored.keys() & there}
    prefixed = {there: forms for there, forms in gone.items() if there[1:]}
    for here, forms in ours.items():
        # Where only "non-" came or went, the word after it is in no difference.
        others = prefixed if difference.new.isdisjoint(here) else theirs if here[1:] else gone
        opposites = {opposite for form in forms for opposite in wording.opposites(form)} if others else set()
        for there, other in others.items():
            if opposites & other and _order(ours, forms, other) != _order(theirs, forms, other):
                a, b = new.phrase(here[0], here[-1] + 1), stored.phrase(there[0], there[-1] + 1)
                message = f"check the meaning: this sentence has “{a}”, the stored one “{b}”"
                yield Change(Caution("antonym", message), tuple(here), tuple(there))
                break


def _order(words: dict[range, frozenset[str]], one: frozenset[str], other: frozenset[str]) -> list[bool]:
    """How two opposites follow each other. Where "show or hide" has only moved, that is the same."""
    return [bool(forms & one) for forms in words.values() if forms & (one | other)]


def _words(tela: Tela, wording: Wording) -> dict[range, frozenset[str]]:
    """The forms of each word, by its tokens. An analyser may have cut "non-empty" in three."""
    words, tokens, start = {}, tela.tokens, 0
    while start < len(tokens):
        first, *rest = (token.text.lower() for token in tokens[start : start + 3])
        cut = first in wording.negating_prefixes and len(rest) == 2 and rest[0] in ("-", "‐", "‑")
        end = start + (3 if cut else 1)
        words[range(start, end)] = frozenset(first * cut + stem for stem in stems(tokens[end - 1]))
        start = end
    return words


def _named(tokens: Sequence[Token]) -> str:
    return ", ".join(f"“{token.text}”" for token in tokens) or "none"


def negated_alike(
    source: Sequence[Token], target: Sequence[Token], languages: tuple[str, str]
) -> list[Caution]:
    """Whether both sides deny something, or neither. "Invalid" may answer to "not valid"."""
    sides = list(zip((source, target), map(wording_for, languages), strict=True))
    ours, theirs = ([tokens[i] for i in wording.denials(tokens)] for tokens, wording in sides)
    if bool(ours) == bool(theirs) or not all(wording.knows_negations for _, wording in sides):
        return []
    denying, other = (
        len(wording.implied_negations(tokens)) for tokens, wording in (sides if ours else sides[::-1])
    )
    # The other side may be saying the same in an idiom, or in one word.
    if other > denying or all(wording.negations(tokens) for tokens, wording in sides):
        return []
    return [Caution("negation", f"check the negation: the source has {_named(ours)}, this {_named(theirs)}")]


def omitted(unsaid: Sequence[Token]) -> list[Caution]:
    return [Caution("omission", f"check that this says {_named(unsaid)}")] if unsaid else []


def dropped_modals(unwritten: Iterable[Token], language: str) -> list[Caution]:
    tokens = list(unwritten)
    dropped = [tokens[i] for i in wording_for(language).modals(tokens)]
    return (
        [Caution("modal", f"check the modal: no word here stands for {_named(dropped)}")] if dropped else []
    )
