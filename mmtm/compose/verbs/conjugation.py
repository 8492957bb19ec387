"""Conjugates a draft's new verbs, moves their prefixes, and makes kept verbs agree with a changed object."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mmtm.analysis.inflection.conjugator import conjugator_for, endings_of, parsed, separable_prefixes
from mmtm.analysis.morphology import Morphology
from mmtm.analysis.tela import Reading, Tela
from mmtm.analysis.words import Word
from mmtm.compose.options import TranslationOption
from mmtm.compose.pieces import Piece
from mmtm.compose.repair.changes import Path
from mmtm.compose.repair.plans import RepairPlan
from mmtm.compose.verbs.precedents import Precedent, precedent_for
from mmtm.compose.verbs.syntax import Syntax, clause, syntax_for

ENTRIES = ("term", "lexicon")  # their verbs come in the dictionary form
NAMES = {
    "Mood=Imp": "imperative",
    "Mood=Cnd": "conditional",
    "Mood=Pot": "potential",
    "Tense=Past": "past",
    "VerbForm=Inf": "infinitive",
    "VerbForm=Part": "participle",
    "VerbForm=Conv": "adverbial participle",
    "VerbForm=Vnoun": "verbal noun",
    "Mood=Ind": "indicative",
    "Definite=Def": "definite",
    "Definite=Ind": "indefinite",
}


class Verb(NamedTuple):
    """The verb of a piece: its words [start, end), with its prefix if that follows."""

    start: int
    end: int
    lemma: str


def conjugated(path: Path, plan: RepairPlan, source: Tela, morphology: Morphology) -> Path:
    """The path with each verb in the form of the one that it replaces, or else in that of its source."""
    if not conjugator_for(morphology.language) and not separable_prefixes(morphology.language):
        return path
    for option in list(path):
        piece = option.piece
        if piece.reason or not any(map(_is_verbal, piece.words)):
            continue
        n = next(n for n, each in enumerate(path) if each is option)
        if piece.position is not None:
            path = _with_its_prefix(_kept(path, n, plan, morphology), n, plan, morphology.language)
        elif piece.origin in (*ENTRIES, "phrase"):
            path = _replacing(path, n, plan, source, morphology)
    return path


def with_verb_forms(
    source: Tela, options: Sequence[TranslationOption], plans: Sequence[RepairPlan], morphology: Morphology
) -> list[TranslationOption]:
    """Adds the lexicon's verbs in the forms that they may get, so that the search can weigh them in place.

    Where the source shows the form of an approved verb, the memory's other forms of it are left out.
    """
    language, made, settled = morphology.language, [], set[int]()
    for option in options if conjugator_for(language) else ():
        if option.piece.origin not in ENTRIES or not _verb_of(option.piece, language):
            continue
        seen, i = {option.piece.text}, option.span[0]
        for plan in plans:
            piece = _replacing([option], 0, plan, source, morphology)[0].piece
            if piece.text not in seen and not piece.unconfirmed:
                seen.add(piece.text)
                made.append(option._replace(piece=replace(piece, reason=None)))  # its place has the last word
        label = i and source.tokens[i].text.istitle()
        if option.piece.origin == "term" and not label and syntax_for(language).form_for(source, i):
            settled.update(range(*option.span))
    return [
        option
        for option in (*options, *made)
        if option.piece.origin == "term"
        or settled.isdisjoint(range(*option.span))
        or any(
            i not in settled and source.tokens[i].pos not in ("DET", "PUNCT", "PART")
            for i in range(*option.span)
        )
    ]


def _is_verbal(word: Word) -> bool:
    return word.reading.pos == "VERB" or "VerbForm" in word.reading.features


def _kept(path: Path, n: int, plan: RepairPlan, morphology: Morphology) -> Path:
    """It follows its object only where it plainly agreed with the old one."""
    piece, syntax = path[n].piece, syntax_for(morphology.language)
    was = piece.words[0].reading.feature("Definite")
    if not _disagrees(*_in_sentence(path, n), syntax):
        return path
    place = next(
        (k for k, option in enumerate(plan.stored) if _is_at(option, piece.keys, piece.position)), None
    )
    if place is None or syntax.definiteness(*_in_sentence(plan.stored, place)) != was:
        return path
    now = syntax.definiteness(*_in_sentence(path, n))
    word = morphology.inflected(piece.words[0], {"Definite": now})
    if not word:
        return path
    reason = f"{NAMES[f'Definite={now}']}, as its object is"
    return _with(path, n, replace(piece, words=(word,), stored_as=piece.text, reason=reason))


def _with_its_prefix(path: Path, n: int, plan: RepairPlan, language: str) -> Path:
    """A kept verb keeps the prefix that followed it, even if that was linked to a word that is gone."""
    piece, prefixes = path[n].piece, separable_prefixes(language)
    after = next((o for o in plan.stored if o.piece.follows(piece) and o.piece.text in prefixes), None)
    words, at = _in_sentence(path, n)
    if not after or not conjugator_for(language) or words[at].reading.feature("VerbForm") != "Fin":
        return path
    if any(words[k].text in prefixes for k in clause(words, at)):
        return path
    return [*path[: n + 1], after._replace(features=np.zeros_like(after.features)), *path[n + 1 :]]


def _replacing(path: Path, n: int, plan: RepairPlan, source: Tela, morphology: Morphology) -> Path:
    option, language = path[n], morphology.language
    piece, syntax = option.piece, syntax_for(language)
    verbs = [i for i in range(*option.span) if source.tokens[i].pos == "VERB"]
    if not (verb := _verb_of(piece, language)) or (piece.origin == "phrase" and len(verbs) != 1):
        return path
    i = verbs[0] if verbs else option.span[0]
    old = precedent_for(source, i, plan.zones, language)
    if old and any(_is_at(each, (old.key,), old.position) for each in path):
        old = None  # it is still there, so this verb stands somewhere else
    left = next((k for k, o in enumerate(path) if old and _is_at(o, (old.key,), old.prefix)), None)
    if left is not None and piece.origin == "phrase":
        whole, conjugator = path[left].piece.text.lower() + verb.lemma, conjugator_for(language)
        if any(map(morphology.attested, {whole, *(conjugator.derivatives(whole) if conjugator else ())})):
            verb = verb._replace(lemma=whole)  # the phrase was cut out without its prefix
    if not conjugator_for(language):
        return _unconjugated(path, n, left, verb, old, language)

    words, at = _in_sentence(path, n, verb.start)
    del words[at + 1 : at + verb.end - verb.start]
    shown = syntax.form_for(source, i)
    if shown and (same := morphology.conjugated(verb.lemma, shown)) and same.text == words[at].text.lower():
        # Megadja is an imperative too, and may have been read as one.
        words[at] = words[at]._replace(reading=words[at].reading._replace(features=shown))
    features, cause = _form(words, at, old, shown, piece.origin in ENTRIES, syntax)
    if not features and piece.origin == "phrase" and _disagrees(words, at, syntax):
        features, cause = words[at].reading.features, "as its object is"
    if not features:
        doubted = _with(path, n, replace(piece, unconfirmed=True)) if piece.origin in ENTRIES else path
        return _without(doubted, left if verb.end - verb.start > 1 or piece.origin in ENTRIES else None)
    if "Mood" in (form := parsed(features)) and form.get("VerbForm", "Fin") == "Fin":
        own = words[at].reading.feature("Definite") if piece.origin == "phrase" else None
        form["Definite"] = syntax.definiteness(words, at) or own or form.get("Definite", "Ind")
        features = "|".join(map("=".join, sorted(form.items())))
    if not (made := morphology.conjugated(verb.lemma, features)) or (
        piece.origin == "phrase" and not made.confirmed
    ):
        return _without(_with(path, n, replace(piece, unconfirmed=True)), left)

    first, last = piece.words[verb.start], piece.words[verb.end - 1]
    reading = _reading(verb.lemma, made.text, features)
    new = [first._replace(text=made.text, reading=reading, tight=last.tight)]
    prefix = Word(made.prefix, " ", Reading(made.prefix, "ADV"), last.tight, True)
    as_written = piece.origin == "phrase" and verb.end > 1 and cause == "as its object is"
    ahead = _before_auxiliary(path, n, old) if made.prefix and form.get("VerbForm") == "Inf" else None
    if made.prefix and (
        ahead is not None or (as_written or _splits(form, words[:at], old, syntax, language))
    ):
        rest = new[0]._replace(text=made.rest, reading=reading._replace(parts=()))
        new = [rest] if ahead is not None else [rest._replace(tight=False), prefix]
    if first.text[0].isupper():
        new[0] = new[0].capitalised(language)
    written = (*piece.words[: verb.start], *new, *piece.words[verb.end :])
    if [word.text for word in written] != [word.text for word in piece.words] or piece.origin in ENTRIES:
        names = [name for feature, name in NAMES.items() if feature in features]
        piece = replace(
            piece,
            words=written,
            stored_as=piece.stored_as or piece.text,
            reason=", ".join([*names, cause]),
            unconfirmed=not made.confirmed,
        )
    path = _with(path, n, piece)
    if ahead is None:
        return _without(path, left)
    apart = TranslationOption(
        option.span,
        replace(piece, words=(prefix._replace(tight=False),), reason=f"prefix of {verb.lemma}"),
        np.zeros_like(option.features),
    )
    return [*_without(path[:ahead], left), apart, *path[ahead:]]


def _verb_of(piece: Piece, language: str) -> Verb | None:
    """An entry ends in its verb. A stored phrase that says more than a verb is left as it was written."""
    words = piece.words
    if piece.origin in ENTRIES:
        lemma = (piece.stored_as or piece.text).rpartition(" ")[2].lower()
        for k, (_, _, reading, *_) in enumerate(words):
            if (reading.lemma.lower(), reading.pos) == (lemma, "VERB") or (
                piece.stored_as and reading.parts == (lemma,)
            ):
                return Verb(k, len(words), lemma)
        return None
    split = len(words) > 1 and words[1].text in separable_prefixes(language)
    if words[0].reading.pos != "VERB" or any(word.reading.pos != "DET" for word in words[1 + split :]):
        return None
    lemma = (words[1].text if split else "") + words[0].reading.lemma.lower()
    return None if lemma in syntax_for(language).auxiliaries else Verb(0, 1 + split, lemma)


def _form(
    words: Sequence[Word], at: int, old: Precedent | None, shown: str | None, bare: bool, syntax: Syntax
) -> tuple[str | None, str]:
    """The features that the verb at this place needs, and why."""
    following = words[at + 1 : at + 2]
    if any(word.reading.lemma in syntax.auxiliaries and word.reading.pos == "ADJ" for word in following):
        return "VerbForm=Inf", f"before {following[0].text}"
    own = words[at].reading.features
    if old and not bare and shown and _mood(own) == _mood(shown) != _mood(old.features):
        return None, ""  # it has the source's mood, and the example was freer
    if old and ((old.alike and (bare or shown or old.token.pos == "VERB")) or (bare and not shown)):
        return old.features, f"as {old.token.text.lower()} was"
    if not bare:
        return None, ""
    for k in clause(words, at):
        if (
            k != at
            and words[k].reading.lemma in syntax.auxiliaries
            and k <= at + 1
            and words[k].reading.pos != "ADJ"
        ):
            return "VerbForm=Inf", f"with {words[k].text.lower()}"
    return shown, "as the source has it"


def _disagrees(words: Sequence[Word], at: int, syntax: Syntax) -> bool:
    own = words[at].reading.feature("Definite")
    return bool(own) and syntax.definiteness(words, at) not in (None, own)


def _splits(
    form: dict[str, str], before: Sequence[Word], old: Precedent | None, syntax: Syntax, language: str
) -> bool:
    """Whether the prefix follows the verb."""
    if form.get("VerbForm", "Fin") != "Fin":
        return False
    if before and before[-1].text.lower() in syntax.split_after:
        return True
    if old and _mood(old.features) == _mood(f"Mood={form['Mood']}"):
        conjugator = conjugator_for(language)
        if old.prefix is not None or (conjugator and conjugator.split(old.token.lemma.lower())[0]):
            return old.prefix is not None
    return form["Mood"] in syntax.split_in


def _before_auxiliary(path: Path, n: int, old: Precedent | None) -> int | None:
    """The place for the prefix where the example had its own ahead of the verb: meg kell nyitni."""
    if not old or old.prefix is None or old.prefix > old.position:
        return None
    return next((k for k, o in enumerate(path[:n]) if _is_at(o, (old.key,), old.prefix + 1)), None)


def _unconjugated(
    path: Path, n: int, left: int | None, verb: Verb, old: Precedent | None, language: str
) -> Path:
    """With no endings to go by, the old prefix goes, and an entry that may need another form is doubted."""
    piece = path[n].piece
    if old and piece.origin in ENTRIES:
        cited = old.token.text.lower() == old.token.lemma.lower()
        if not cited or verb.lemma.startswith(tuple(separable_prefixes(language))):
            path = _with(path, n, replace(piece, unconfirmed=True))
    shared = left is not None and verb.lemma == path[left].piece.text + piece.words[0].reading.lemma.lower()
    return path if shared and verb.end - verb.start == 1 else _without(path, left)


def _mood(features: str) -> str:
    """Or the kind of form, where it is not finite."""
    return endings_of(features)[-1].split()[0]


def _reading(lemma: str, text: str, features: str) -> Reading:
    form = parsed(features).get("VerbForm", "Fin")
    if form in ("Fin", "Inf"):
        return Reading(lemma, "VERB", features)
    return Reading(text, {"Vnoun": "NOUN", "Conv": "ADV"}.get(form, "ADJ"), features, (lemma,))


def _in_sentence(path: Path, n: int, offset: int = 0) -> tuple[list[Word], int]:
    """All the words, and the place among them of a word of the nth option."""
    words = [word for option in path for word in option.piece.words]
    return words, sum(len(option.piece.words) for option in path[:n]) + offset


def _is_at(option: TranslationOption, keys: Sequence[object], position: int | None) -> bool:
    return position is not None and (option.piece.position, option.piece.keys) == (position, keys)


def _with(path: Path, n: int, piece: Piece) -> Path:
    return [*path[:n], path[n]._replace(piece=piece), *path[n + 1 :]]


def _without(path: Path, n: int | None) -> Path:
    return [option for k, option in enumerate(path) if k != n]
