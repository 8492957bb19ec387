"""Checks an engine's answer against the sentence and the memory."""

import math
from dataclasses import replace
from typing import NamedTuple

from mmtm.checks import answers, meaning, symbols
from mmtm.checks.caution import Caution
from mmtm.corpus.corpus import Corpus
from mmtm.engines.engine import Reply
from mmtm.errors import MmtmError
from mmtm.suggest.checking import check
from mmtm.suggest.outside.glossary import Glossary
from mmtm.text.markup import TAG, composed, parse_markup, to_markup, unescape
from mmtm.text.segment import Segment

STEM = 5  # letters
# The chance that a word's known translation stands in a true translation, and in some other sentence.
KEPT, BY_CHANCE = 0.8, 0.08
SPREAD, WIDE_SPREAD = 0.3, 0.8  # of the log of the length, about what is expected: likewise
UNRELATED = 0.1  # the odds of another sentence, before the evidence
SUSPECTED = 0.35  # the chance of that from which it is said
MENDABLE = ("missing_term", "forbidden_term", "tag", "placeholder")  # worth asking once more


class Verdict(NamedTuple):
    """An answer with all that is not translation taken out, and what is wrong with it."""

    target: Segment  # with the source's tags, if all came back
    refused: str = ""  # why it cannot be offered
    cautions: tuple[Caution, ...] = ()
    unrelated: float = 0  # the chance that it translates some other sentence
    lacking: tuple[str, ...] = ()  # what asking once more may mend


def judge(corpus: Corpus, source: Segment, known: Glossary, reply: Reply) -> Verdict:
    languages, side = (corpus.scope.source, corpus.scope.target), corpus.phrases.bitext.target
    target = _read(source, answers.cleaned(to_markup(source), reply.markup, languages))
    if reply.cut_off:
        return Verdict(target, "it was cut off at the engine's limit")
    if not target.text.strip():
        return Verdict(target, "it holds no translation")
    texts = source.text, target.text, languages, lambda word: side.count(word) > 0
    if fault := answers.unusable(*texts):
        return Verdict(target, fault.message)
    checked = check(corpus, source, target)
    lacking = tuple(each.message for each in checked if each.kind in MENDABLE)
    if banned := [each.message for each in checked if each.kind == "forbidden_term"]:
        return Verdict(target, banned[0], lacking=lacking)
    tokens = corpus.layers.of(target.text, languages[1]).tokens
    cautions = [*answers.suspect(*texts), *symbols.differing(source.text, target.text)]
    cautions += meaning.negated_alike(known.source.tokens, tokens, languages)
    unrelated = _unrelated(known, target.text, {token.lemma.lower() for token in tokens})
    if unrelated > SUSPECTED:
        cautions.append(Caution("unrelated", "it lacks the usual translations of the source's words"))
    return Verdict(target, "", tuple(cautions), unrelated, lacking)


def _read(source: Segment, markup: str) -> Segment:
    """With the source's own tags where each came back once, and pairs in their order; else with none."""
    try:
        target = parse_markup(markup)
    except MmtmError:  # a part of it has been taken out
        return composed(unescape(TAG.sub("", markup)))
    own, came = {(tag.kind, tag.id): tag for tag in source.tags}, [(tag.kind, tag.id) for tag in target.tags]
    if sorted(came) != sorted((tag.kind, tag.id) for tag in source.tags) or any(
        kind == "close" and ("open", id) in came[n:] for n, (kind, id) in enumerate(came)
    ):
        return Segment(target.text)
    return Segment(target.text, tuple(replace(own[t.kind, t.id], position=t.position) for t in target.tags))


def stem(word: str) -> str:
    return word[: max(STEM - 1, min(STEM, len(word) - 1))]


def _unrelated(known: Glossary, text: str, lemmas: set[str]) -> float:
    """By Bayes' rule, from its length and from which of the known translations it has."""
    odds, lower = math.log(UNRELATED), text.lower()
    for forms in known.translations.values():
        kept = any(
            form in lemmas or (stem(form) in lower and (len(form) > 2 or not form.isascii()))
            for form in forms
        )
        odds += math.log(BY_CHANCE / KEPT if kept else (1 - BY_CHANCE) / (1 - KEPT))
    if known.expansion:
        gap = math.log((len(text) + 10) / (known.expansion * len(known.source.text) + 10))
        odds += math.log(SPREAD / WIDE_SPREAD) + gap**2 * (SPREAD**-2 - WIDE_SPREAD**-2) / 2
    return 1 / (1 + math.exp(-max(-30, min(30, odds))))
