"""Makes a suggestion of a checked answer, and sets it among our own by the edits that each should need."""

from collections.abc import Iterator, Sequence

from mmtm.estimation.estimator import estimator
from mmtm.suggest.doubts import merged
from mmtm.suggest.outside.glossary import Glossary
from mmtm.suggest.outside.judging import Verdict, stem
from mmtm.suggest.outside.trial import HOPELESS
from mmtm.suggest.suggestion import Part, Suggestion, Trace
from mmtm.text.segment import Span
from mmtm.text.words import WORD, words

MARGIN = 0.9  # an answer leads with less than this share of our edits: both are estimates, and ours is traced
WARNED = 0.1  # what each warning adds
SETTLED = 0.9  # the confidence of a suggestion of ours that, with no doubts, needs no second opinion
# A word's chance of an edit, over the sentence's edit rate: where the memory has it, its stem, or neither.
ATTESTED, OTHER_FORM, UNATTESTED = 0.6, 1.5, 1.9
MARKED = 0.55  # the chance at which it is marked
GRAVE = {"number", "placeholder", "missing_term", "unrelated"}


def is_settled(own: Sequence[Suggestion]) -> bool:
    best = own[0] if own else None
    return best is not None and (
        best.kind == "exact"
        or (best.kind == "composed" and not best.doubts and (best.confidence or 0) >= SETTLED)
    )


def offered(
    name: str,
    verdict: Verdict,
    sent: str,
    known: Glossary,
    own: Sequence[Suggestion],
    rate: float,
    tried: bool,
) -> Suggestion:
    """`rate` is the edit rate that is expected of the engine. An untried one promises no score."""
    text = verdict.target.text
    spoilt = max(
        verdict.unrelated, any(each.kind in ("untranslated", "cut_off") for each in verdict.cautions)
    )
    rate = min(max(rate, HOPELESS), rate + WARNED * len(verdict.cautions) + spoilt * HOPELESS)
    return Suggestion(
        text,
        "machine",
        estimator().score_of(rate) if tried else 0,
        Trace(parts=(Part(text, (0, len(text)), "engine", known.source.text),), sent=sent or None),
        engine=name,
        warnings=verdict.cautions,
        confidence=round(min(0.99, max(0.01, 1 - rate)), 2),
        doubts=merged(text, _doubts(text, known, own, rate)),
    )


def _doubts(text: str, known: Glossary, own: Sequence[Suggestion], rate: float) -> Iterator[Span]:
    texts = [part.text for each in own for part in each.trace.parts if part.origin != "untranslated"]
    texts += [word.text for phrase in known.phrases for word in phrase.words]
    attested = set(words(" ".join(texts).lower())).union(*known.translations.values())
    stems, source = set(map(stem, attested)), set(words(known.source.text.lower()))
    for match in WORD.finditer(text):
        word = match[0].lower()
        if not word.isalnum() or (word.isdigit() and word in source):
            continue
        weight = ATTESTED if word in attested else OTHER_FORM if stem(word) in stems else UNATTESTED
        left_over = word in source and len(word) > 3 and match[0].islower()
        if weight * rate > MARKED or (word not in attested and (left_over or word.isdigit())):
            yield match.span()


def placed(answer: Suggestion, own: Sequence[Suggestion], limit: int) -> tuple[Suggestion, ...]:
    """First if it should need fewer edits than our best, and has lost no more values or terms."""
    others = [each for each in own if each.target != answer.target or each.kind != "machine"]
    leads = not others or _is_better(answer, others[0])
    stored, made = (
        [each for each in others if (each.kind == "machine") == wanted] for wanted in (False, True)
    )
    if leads:
        return answer, *stored, *(each for each in made[: limit - 1] if each.confidence)
    return *stored, *[*made[:1], answer, *made[1:]][:limit]


def _is_better(answer: Suggestion, ours: Suggestion) -> bool:
    if ours.kind == "machine" and ours.confidence is None:  # a gloss is no translation
        return True
    rate = estimator().rate_of(ours.score) if ours.confidence is None else 1 - ours.confidence
    faults = [sum(warning.kind in GRAVE for warning in each.warnings) for each in (answer, ours)]
    return (
        1 - (answer.confidence or 0) < MARGIN * rate
        and answer.target != ours.target
        and faults[0] <= faults[1]
    )
