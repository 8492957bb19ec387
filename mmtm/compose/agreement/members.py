"""Finds a draft's nouns, and the words that must agree with each."""

from collections.abc import Iterator

from mmtm.analysis.agreement.paradigms import PLAIN, Agreement
from mmtm.analysis.agreement.phrases import PARTICIPLE, Modifier, Phrase, plain
from mmtm.analysis.tela import NOUNS
from mmtm.compose.agreement.sentence import (
    Sentence,
    source_phrase,
)

LONGEST_COMPLEMENT = 5  # words between a subject and its copula


def nouns_in(sentence: Sentence, grammar: Agreement) -> Iterator[int]:
    """The nouns. Where there is no tagger, those are the words that translate one or follow a determiner."""
    words, opened = sentence.words, False
    for i, word in enumerate(words):
        text, tag, source = sentence.texts[i], word.reading.pos, sentence.origins[i].source
        if grammar.expanded.get(text, (text,))[-1] in grammar.determiners:
            opened = True
        elif text not in grammar.before_noun:
            guessed = source.pos in NOUNS if source else opened
            # A tagger may take the noun after a determiner for an adjective or a verb.
            mistagged = (
                opened
                and source
                and tag in ("ADJ", "VERB")
                and not any(w.reading.pos in NOUNS for w in words[i + 1 : i + 2])
            )
            is_noun = tag == "NOUN" or ((tag == "X" or mistagged) and grammar.adjectives_follow and guessed)
            if is_noun and text[-1].isalpha() and not word.text.isupper():
                yield i
            opened = False


def is_whole(phrase: Phrase, sentence: Sentence, grammar: Agreement) -> bool:
    """Whether the words before the noun are surely its own, and all of them."""
    words, origin = sentence.words, sentence.origins[phrase.noun]
    if (following := phrase.noun + 1) < len(words) and words[following].text in ("-", "/"):
        return False
    if origin.token is not None and not grammar.adjectives_follow:
        modifies = any(token.pos in NOUNS for token in origin.tokens[origin.token + 1 :][:1])
        if modifies and any(word.reading.pos in NOUNS for word in words[following:][:1]):
            return False
    capitals = [each.at for each in phrase.modifiers] + [phrase.noun] * grammar.adjectives_follow
    if any(i > phrase.start and words[i].text[0].isupper() for i in capitals):  # a name or a label
        return False
    if phrase.determiner:
        texts = sentence.texts[: phrase.determiner.at + 1]
        if len(texts) > 2 and texts[-2] in grammar.conjunctions and texts[-3] in grammar.determiners:
            return False  # le ou les champs
        before = " ".join(texts)
        doubtful = (
            grammar.doubtful_determiner.search(before) or words[phrase.determiner.at].reading.pos == "PRON"
        )
        return not doubtful or any(token.pos == "DET" for token in source_phrase(origin)[1])
    if grammar.adjectives_follow or not phrase.start:
        return True
    if phrase.preposition:  # but not that of "die zu druckende Seite"
        return words[phrase.start - 1].reading.pos != "DET"
    return (
        words[phrase.start - 1].reading.pos in ("VERB", "AUX", "PRON") and words[phrase.start].text.islower()
    )


def followers(phrase: Phrase, sentence: Sentence, grammar: Agreement) -> Iterator[Modifier]:
    """The adjectives after the noun and, if it is a subject, its copula and predicate."""
    words, texts = sentence.words, sentence.texts

    def adjectives(i: int) -> Iterator[Modifier]:
        while grammar.adjectives_follow and i < len(words):
            reading, text = words[i].reading, texts[i]
            if text not in grammar.adverbs:
                tagged = reading.pos == "ADJ" or PARTICIPLE in reading.features
                guessed = reading.pos == "X" and (
                    i in sentence.adjectives or grammar.adjective_like.fullmatch(text)
                )
                if not ((tagged or guessed) and words[i].text.islower()):
                    return
                if paradigm := grammar.adjective(text, reading.lemma.lower(), PLAIN):
                    yield Modifier(i, text, paradigm)
                i += texts[i + 1] in grammar.conjunctions
            i += 1

    attributes = list(adjectives(phrase.noun + 1))
    previous = words[phrase.start - 1] if phrase.start else None
    # After "the list of files" or "text and images", an adjective may belong to the first noun or to both.
    shared = previous and (
        plain(previous) in grammar.conjunctions
        or (phrase.preposition in grammar.complements and previous.reading.pos in (*NOUNS, "ADJ", "X"))
        or (not phrase.modifiers and not phrase.preposition and previous.reading.pos in NOUNS)
    )
    origin = sentence.origins[phrase.noun]
    own = source_phrase(origin)[1]
    modifies = origin.token is not None and any(t.pos in NOUNS for t in origin.tokens[origin.token + 1 :][:1])
    for each in attributes:
        source = sentence.origins[each.at].source
        sure = words[each.at].reading.pos != "X" and grammar.adjective_like.fullmatch(each.text)
        if source and source.pos in NOUNS and not sure:
            continue  # it may be a noun itself: réponse courriel
        if not shared or (source and not modifies and source.text in (token.text for token in own)):
            yield each

    if phrase.preposition or not phrase.determiner:
        return
    if previous and previous.reading.pos != "SCONJ" and previous.text not in ".:;(":
        return
    i = end = attributes[-1].at + 1 if attributes else phrase.noun + 1
    if grammar.expanded.get(texts[i], (texts[i],))[0] in grammar.complements:
        while i < min(end + LONGEST_COMPLEMENT, len(words)) and texts[i] not in grammar.copulas:
            if words[i].reading.pos not in (*NOUNS, "ADP", "DET", "ADJ", "X"):
                break
            i += 1
    adjacent = i == end
    while texts[i] in grammar.adverbs:
        i += 1
    if copula := grammar.copulas.get(texts[i]):
        if adjacent:
            yield Modifier(i, texts[i], copula)
        if adjacent or {cell.number for cell in copula.cells(texts[i])} == {"Sing"}:  # not "most of them are"
            yield from adjectives(i + 1)
