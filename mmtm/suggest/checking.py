"""Gives the checks what they need of a corpus, to judge any translation against its source."""

from mmtm.checks import values
from mmtm.checks.caution import Caution
from mmtm.checks.terms import check_terms
from mmtm.corpus.corpus import Corpus
from mmtm.lexicon.terminology import Terminology
from mmtm.text.segment import Segment


def check(corpus: Corpus, source: Segment, target: Segment, form: str | None = None) -> list[Caution]:
    """Numbers, placeholders, tags, accelerators and terms. `form` is the target's plural category."""
    languages = corpus.scope.source, corpus.scope.target
    cautions = values.cautions(corpus.rules, source, target, languages, form)
    if not corpus.lexicons.terms.entries:  # and so no analyser need be loaded
        return cautions
    source, target = values.comparable(source, target)
    terms = Terminology(
        corpus.lexicons.terms, corpus.layers.of(source.text, corpus.scope.source), corpus.scope.target
    )
    if terms.required or terms.forbidden:
        cautions += check_terms(terms, corpus.layers.of(target.text, corpus.scope.target).tokens)
    return cautions


def forbidden_terms(corpus: Corpus, source: Segment, target: str) -> list[Caution]:
    return [each for each in check(corpus, source, Segment(target)) if each.kind == "forbidden_term"]
