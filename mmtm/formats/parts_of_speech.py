"""Parts of speech as dictionaries abbreviate them."""

import unicodedata

SPELLINGS = {
    "ADJ": "adjective, a",
    "ADP": "adposition, preposition, prep, postposition, postp",
    "ADV": "adverb",
    "AUX": "auxiliary, auxiliary verb, modal",
    "CCONJ": "conjunction, conj, coordinating conjunction",
    "DET": "determiner, article, art",
    "INTJ": "interjection, interj, int",
    "NOUN": "n, nn, noun phrase, np, substantive",
    "NUM": "numeral, number",
    "PART": "particle",
    "PRON": "pronoun",
    "PROPN": "proper noun, propernoun, proper name, name, pn",
    "PUNCT": "punctuation",
    "SCONJ": "subordinating conjunction",
    "SYM": "symbol",
    "VERB": "v, vb, vt, vi, phrasal verb",
    "X": "other, phrase, abbreviation, abbr",
}
TAGS = {spelling: tag for tag, others in SPELLINGS.items() for spelling in (tag.lower(), *others.split(", "))}


def universal_tag(spelling: str) -> str | None:
    """The Universal Dependencies tag: noun, n. and NOUN all give NOUN."""
    return TAGS.get(unicodedata.normalize("NFKC", spelling).strip().lower().rstrip("."))
