"""Corrects the links of an adjective and its noun, where the translation has them the other way round."""

from mmtm.alignment.words.links import Link
from mmtm.analysis.agreement.paradigms import agreement_for
from mmtm.analysis.agreement.phrases import describes
from mmtm.corpus.pairs import Example

GUESSED = 0.9  # a link weaker than this may rest on word order alone


def noun_first(example: Example) -> list[Link]:
    """With no tagger and few pairs, "red box" is linked to "caja roja" word by word."""
    links, grammar = list(example.alignment.links), agreement_for(example.pair.target_language)
    if not (grammar and grammar.adjectives_follow):
        return links
    source, target = example.source.tokens, example.target.tokens
    weak = {link[:2]: n for n, link in enumerate(links) if link.strength < GUESSED}
    for (j, t), n in weak.items():
        if (m := weak.get((j + 1, t + 1))) is None:
            continue
        first, second = target[t].text.lower(), target[t + 1].text.lower()
        tags = source[j + 1].pos, target[t].pos, target[t + 1].pos
        is_adjective = first in grammar.before_noun or (
            grammar.adjective_like.fullmatch(first) and not grammar.adjective_like.fullmatch(second)
        )
        if describes(source[j]) and tags == ("NOUN", "X", "X") and not is_adjective:
            links[n], links[m] = links[n]._replace(target=t + 1), links[m]._replace(target=t)
    return links
