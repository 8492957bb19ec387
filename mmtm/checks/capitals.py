"""Capitals that do not mirror the source's, and slips of the Shift key."""

from collections.abc import Iterator

import regex

from mmtm.analysis.wordlist import closed_class
from mmtm.checks.conventions import conventions_for
from mmtm.checks.fault import Fault
from mmtm.checks.prose import prose
from mmtm.text.segment import Segment

FIRST_WORD = regex.compile(r"""[\s"“„«‘'¿¡(_&~]*+(\p{L}[\p{L}\p{M}_&~]*)""")
SLIP = regex.compile(r"(?<![\w&~])(?:\p{Lu}{2}\p{Ll}{2,}|\p{Ll}\p{Lu}{3,})(?!\w)")


def check(source: Segment, target: Segment, languages: tuple[str, str]) -> Iterator[Fault]:
    ours, theirs = prose(source.text), prose(target.text)
    after_tag = any(tag.kind == "empty" and not tag.position for tag in (*source.tags, *target.tags))
    if not after_tag and (a := FIRST_WORD.match(ours)) and (b := FIRST_WORD.match(theirs)):
        yield from _first_letter(a[1], b, ours, languages)
    if ours.isupper() and theirs != theirs.upper() and len(regex.findall(r"\p{Lu}{4,}", ours)) > 1:
        yield Fault("capitals", "the source is all in capitals, the translation is not")
    for slip in SLIP.finditer(theirs):
        # An acronym may take an ending or a prefix.
        if not any(part in ours for part in (slip[0][:3], regex.sub(r"\p{Ll}", "", slip[0]))):
            yield Fault("capitals", f"“{slip[0]}” has a stray capital", slip.span())


def _first_letter(
    ours: str, theirs: regex.Match[str], source: str, languages: tuple[str, str]
) -> Iterator[Fault]:
    word, span = theirs[1], (theirs.start(1), theirs.start(1) + 1)
    if ours[0].isupper() == word[0].isupper() or regex.search(rf"(?<!\w){regex.escape(word)}(?!\w)", source):
        return  # a name that has moved to the front keeps its case
    if ours[0].isupper() and word[0].islower() and word[0].title() != word[0]:
        # A name, an acronym or a noun may have its capital anywhere.
        sentence = source.rstrip().endswith((".", "?", "!"))
        doubtful = not sentence and (not ours[1:].islower() or conventions_for(languages[0]).capital_nouns)
        message = "the source begins with a capital, the translation does not"
        # A manual may begin many sentences with a parameter's name, but none with a small "the".
        habit = "" if word in closed_class(languages[1]) else word
        name = sentence and "_" in word[1:]
        listed = theirs.string.rstrip().endswith((";", ","))
        yield Fault("capitals", message, span, doubtful or listed or name, habit=habit)
    elif ours.islower() and word.istitle() and not conventions_for(languages[1]).capital_nouns:
        yield Fault("capitals", "the translation begins with a capital, the source does not", span, True)
