"""Gives the checks what they need of a corpus, to judge any translation against its source."""

from dataclasses import replace

from mmtm.checks import software
from mmtm.checks.caution import Caution
from mmtm.checks.terms import check_terms
from mmtm.corpus.corpus import Corpus
from mmtm.lexicon.terminology import Terminology
from mmtm.text import icu
from mmtm.text.segment import Segment


def check(corpus: Corpus, source: Segment, target: Segment, form: str | None = None) -> list[Caution]:
    """Numbers, placeholders, tags, accelerators and terms. `form` is the target's plural category."""
    if original := icu.parse(source.text):
        translation = icu.parse(target.text)
        cautions = software.message(original, translation, corpus.scope.target)
        if not translation:
            return cautions
        # Each language has its own branches, so only the one that all have is compared.
        sides = ((original, source), (translation, target))
        source, target = (
            Segment(icu.flattened(m), tuple(dict.fromkeys(replace(t, position=0) for t in s.tags)))
            for m, s in sides
        )
    else:
        cautions = software.accelerator(source.text, target.text, corpus.scope.source)
    cautions += [Caution(kind, message) for kind, message in corpus.rules.check(source, target)]
    if form and software.number_may_differ(source.text, target.text, form, corpus.scope.target):
        cautions = [each for each in cautions if each.kind != "placeholder"]
    if not corpus.lexicons.terms.entries:  # and so no analyser need be loaded
        return cautions
    terms = Terminology(
        corpus.lexicons.terms, corpus.layers.of(source.text, corpus.scope.source), corpus.scope.target
    )
    if terms.required or terms.forbidden:
        cautions += check_terms(terms, corpus.layers.of(target.text, corpus.scope.target).tokens)
    return cautions


def forbidden_terms(corpus: Corpus, source: Segment, target: str) -> list[Caution]:
    return [each for each in check(corpus, source, Segment(target)) if each.kind == "forbidden_term"]
