"""The rules of repair that no estimate outweighs.

In order: the user's terms hold; the source's values are all there; a near match keeps the words whose
source is unchanged; and a change that is certain is made. Only drafts that break the fewest may be offered.
"""

from collections.abc import Sequence

from mmtm.analysis.words import Word
from mmtm.compose.cases import misfits
from mmtm.compose.drafts import Draft
from mmtm.compose.options import TranslationOption
from mmtm.decoding.features import Feature, smallness
from mmtm.estimation.estimator import FITTED_FROM
from mmtm.suggest.drafting import Composition

LEAST_MATCH = 0.5  # a stored translation is not offered as it stands for a source less like its own
NEAR = 0.8  # the similarity of a near match. In a small memory, which knows no better, any match is near


def eligible(
    made: Composition, drafts: Sequence[Draft], faults: Sequence[int], reworded: Sequence[float]
) -> list[bool]:
    """`faults` counts each draft's lost values, and `reworded` its changes with no cause in the source."""
    match = drafts[0] if drafts[0].method == "untouched" else None
    similarity = match.plan.similarity if match else 0
    near = similarity >= NEAR - (NEAR - LEAST_MATCH) * smallness(made.models.pairs) ** 2
    least = next(
        (
            draft
            for draft in made.drafts
            if draft.method == "least repair" and match and draft.plan is match.plan
        ),
        None,
    )
    certain = _certain(made, least) if least and near else []
    # No repair can keep more than the least repair does.
    needed = next((r for d, r in zip(drafts, reworded, strict=True) if least and d.text == least.text), 0)
    dropped = _dropped(least) if least else 0
    flaws = [
        (
            made.terms.flaws(_words(draft)),
            bool(fault) and draft is not match,  # a person may have had a reason
            near and (changed > needed or _dropped(draft) > dropped or not draft.plan.zones),
            sum(not _makes(draft, change) for change in certain)
            + (draft is match and _misinflected(draft, least)),
        )
        for draft, fault, changed in zip(drafts, faults, reworded, strict=True)
    ]
    offered = [draft is not match or similarity >= LEAST_MATCH or len(drafts) == 1 for draft in drafts]
    fewest = min(flaw for flaw, may in zip(flaws, offered, strict=True) if may)
    return [may and flaw == fewest for flaw, may in zip(flaws, offered, strict=True)]


def _words(draft: Draft) -> list[Word]:
    return [word for piece in draft.pieces for word in piece.words]


def _dropped(draft: Draft) -> int:
    """The articles and marks that it leaves out, though its example translated them."""
    held = draft.plan.guide.covers.sum(axis=0)
    # A word that has gone into a contraction keeps its stored form.
    dropped = (o for o in draft.path if not o.piece.words and not o.piece.stored_as)
    return sum(bool(held[option.span[0]]) for option in dropped)


def _misinflected(match: Draft, repair: Draft | None) -> bool:
    """Whether the source has given a noun of the match another number or preposition, and so another form."""
    changed = [Feature.KEPT_OTHER_FORM, Feature.KEPT_PARTLY]
    agreed = [
        o
        for o in (repair.path if repair else ())
        if o.piece.reason and o.piece.words and o.piece.words[0].reading.pos != "VERB"
    ]
    return any(
        option.features[changed].any() for option in [*misfits(match.path, match.plan.demands), *agreed]
    )


def _certain(made: Composition, repair: Draft) -> list[TranslationOption]:
    """What the least repair writes that is beyond doubt, and is not just another word for the old one."""
    old = {o.piece.words[0].reading.lemma.lower() for o in repair.plan.stored if o.features[Feature.STALE]}
    return [
        option
        for option in repair.path
        if option.piece.words and option.piece.position is None and _is_sound(option, made.models.pairs)
        if (option.piece.origin == "term" and option.piece.reason and not option.piece.unconfirmed)
        or all(token.pos not in ("VERB", "AUX") for token in made.source.tokens[slice(*option.span)])
        if not any(
            o.piece.words and o.piece.words[-1].reading.lemma.lower() in old
            for o in made.options.get(option.span, ())
        )
    ]


def _is_sound(option: TranslationOption, pairs: int) -> bool:
    """It is a term or a value, or is copied as the old word was.

    Where the estimator cannot judge, so is an entry of the lexicon, or what is plain to see in the memory.
    """
    piece, features = option.piece, option.features
    copied = (piece.origin == "copied" and not piece.foreign) or features[Feature.COPY_AGREES]
    known = piece.origin == "lexicon" or features[Feature.CONFIRMED] or piece.evident
    return bool(
        piece.origin in ("term", "value")
        or copied
        or features[Feature.IN_NAME]
        or (known and pairs < FITTED_FROM)
    )


def _makes(draft: Draft, change: TranslationOption) -> bool:
    """In whatever form."""
    head = change.piece.words[-1]
    return any(
        head.text.lower() in word.text.lower() or word.reading.lemma.lower() == head.reading.lemma.lower()
        for word in _words(draft)
    )
