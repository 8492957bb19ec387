"""What is certain enough to withhold an answer for, and what only deserves a warning."""

from collections.abc import Callable

import regex

from mmtm.checks.answers import language
from mmtm.checks.answers.shape import ending, is_echo, new_words, size, words
from mmtm.checks.caution import Caution
from mmtm.checks.completeness import untranslated
from mmtm.checks.prose import prose

Known = Callable[[str], bool]

MOSTLY = 0.7
LOOP = regex.compile(r"(.{2,200}?)\1{3,}", regex.DOTALL)
LOOP_SIZE = 24  # under this, it may be "ha ha ha ha"
SHORTEST, LONGEST, SLACK = 0.55, 2, 25  # shares of the source's size, and letters more for a short one
SENTENCE_END = regex.compile(r"(?<=[.!?:])\s+|(?<=[。！？])|[\n()]")


def unusable(source: str, answer: str, languages: tuple[str, str], known: Known) -> Caution | None:
    """`known` says whether the memory's translations have a word, given in lower case."""
    if is_echo(source, answer):
        certain = any(not fault.doubtful for fault in untranslated(source, languages))
        return Caution("echo", "the engine returned the source") if certain else None
    if _loops(source, answer):
        return Caution("repetition", "the engine repeated itself")
    new = new_words(source, prose(answer))
    if _mostly_known(new, known) or len(new) < len(words(prose(answer))) / 3:
        return None
    found = language.foreign(new, languages)
    if found in language.of_talk(languages):
        return Caution("refusal", f"the engine replied in {language.name(found)} instead of translating")
    if found:
        return Caution("language", f"the engine answered in {language.name(found)}")
    if language.in_wrong_script(new, languages[1]):
        return Caution("language", "the engine answered in another script")
    return None


def suspect(source: str, answer: str, languages: tuple[str, str], known: Known) -> list[Caution]:
    found = []
    if _left_untranslated(source, answer, languages, known):
        found.append(Caution("untranslated", "the engine left most of the source's words untranslated"))
    if ending(source) == "." and not ending(answer) and size(answer) < SHORTEST * size(source):
        found.append(Caution("cut_off", "the engine's answer seems to be cut off"))
    if size(answer) > LONGEST * size(source) + SLACK:
        found.append(Caution("length", "the engine's answer is far longer than the source"))
    if _comments(source, answer, languages, known):
        found.append(Caution("commentary", "the engine seems to have added a comment of its own"))
    return found


def _mostly_known(new: list[str], known: Known) -> bool:
    return sum(map(known, new)) >= MOSTLY * len(new)


def _loops(source: str, answer: str) -> bool:
    """Whether something comes four times in a row, and makes the answer longer than a translation."""
    if size(answer) < 1.5 * size(source):
        return False
    return _longest_loop(answer) >= LOOP_SIZE + 3 * _longest_loop(source)


def _longest_loop(text: str) -> float:
    spaced = " ".join(text.lower().split()) + " "
    return max((size(found[0]) for found in LOOP.finditer(spaced)), default=0)


def _left_untranslated(source: str, answer: str, languages: tuple[str, str], known: Known) -> bool:
    faults = list(untranslated(source, languages))
    if all(fault.doubtful for fault in faults):
        # A title in capitals looks like a name, but the memory's translations have the names that stay.
        return bool(faults) and is_echo(source, answer) and not all(map(known, words(prose(source))))
    # Names stay as they are, so only the words that the source has in lower case count.
    ordinary = {word for word in words(prose(source)) if len(word) > 1 and word in source}
    kept = ordinary.intersection(words(answer))
    written = words(prose(answer))
    return len(kept) > len(ordinary) / 2 and len(new_words(source, prose(answer))) < len(written) / 2


def _comments(source: str, answer: str, languages: tuple[str, str], known: Known) -> bool:
    """A paragraph more than the source has, or a sentence in the language that engines talk in."""
    if answer.strip().count("\n\n") > source.count("\n"):
        return True
    parts = (new_words(source, part) for part in SENTENCE_END.split(prose(answer)))
    talk = language.of_talk(languages)
    return any(not _mostly_known(new, known) and language.foreign(new, languages) in talk for new in parts)
