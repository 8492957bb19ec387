"""Checks any translation against its source: numbers, placeholders, tags and terms."""

from mmtm.corpus.corpus import Corpus
from mmtm.suggest.suggestion import Caution
from mmtm.suggest.terminology import Terminology
from mmtm.text.segment import Segment


def check(corpus: Corpus, source: Segment, target: Segment) -> list[Caution]:
    cautions = [Caution(kind, message) for kind, message in corpus.rules.check(source, target)]
    if not corpus.terms.entries:  # and so no analyser need be loaded
        return cautions
    terms = Terminology(corpus.terms, corpus.layers(source.text, corpus.scope.source))
    if terms.required or terms.forbidden:
        tokens = corpus.layers(target.text, corpus.scope.target).tokens
        for entry in dict.fromkeys(terms.breaches(tokens)):
            cautions.append(Caution("forbidden_term", f"“{entry.target}” is forbidden for “{entry.source}”"))
        for entries in dict.fromkeys(
            tuple(t.entries) for t in terms.required if not terms.present(t, tokens)
        ):
            wanted = " or ".join(f"“{entry.target}”" for entry in entries)
            cautions.append(Caution("missing_term", f"the term for “{entries[0].source}” is {wanted}"))
    return cautions
