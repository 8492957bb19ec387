"""Takes from an answer what a chat model puts around its translation. Whatever the source has stays."""

from itertools import combinations
from math import log

import regex

from mmtm.checks.answers.remarks import LABELLED, is_remark, without_label, without_notes
from mmtm.checks.answers.shape import ending, is_echo, plain, size, words
from mmtm.checks.answers.wrappers import unfenced, unwrapped, without_reasoning
from mmtm.text.markup import TAG

BULLET = regex.compile(r"(?:[-*•]|1[.)]|&gt;|#+)\s+")
RULE = regex.compile(r"[-*_=\s]*")
SENTENCE_END = regex.compile(r"\p{STerm}[\p{Quotation_Mark}\p{Pe}*]*(?:\s+(?!\p{Ll})|$)|[。！？]")
MOST_LINES = 30  # that are looked at, beyond twice the source's


def cleaned(source: str, answer: str, languages: tuple[str, str]) -> str:
    """Both are markup, so a model's <think> is &lt;think&gt;. Empty if there is no translation in it."""
    text = unfenced(source, without_reasoning(source, answer)).strip()
    if 0 < len(_filled(source)) < len(_filled(text)):
        text = _translation_lines(source, _without_source(source, text, languages), languages)
    text = without_label(source, unwrapped(source, text), languages)
    text = unwrapped(source, without_notes(source, text, languages))
    return answer if text and text == answer.strip() and source != source.strip() else text


def _filled(text: str) -> list[str]:
    return [line for line in text.split("\n") if line.strip()]


def _exclaims(line: str, source: str) -> bool:
    """As in "Sure!", which is too short to tell its language."""
    return line.rstrip().endswith("!") and len(words(line)) <= 2 and size(line) < max(12, size(source) / 2)


def _is_broken(source: str, above: str, below: str) -> bool:
    """Whether two lines are one sentence, and no alternatives."""
    runs_on = below[0].islower() and not above[0].islower()
    return not ending(above) and (runs_on or bool(ending(below)) or size(below) < size(above) / 2)


def _without_source(source: str, text: str, languages: tuple[str, str]) -> str:
    """Without the first lines that repeat the whole source, if a translation is left."""
    lines, count = text.split("\n"), source.strip().count("\n") + 1
    for start in range(min(len(lines), count + MOST_LINES)):
        labelled = LABELLED.fullmatch(run := "\n".join(lines[start : start + count]).strip())
        if any(is_echo(source, unwrapped(source, form)) for form in (run, labelled[2] if labelled else run)):
            others = lines[:start] + lines[start + count :]
            if any(words(line) and not is_remark(source, line, languages) for line in others):
                return "\n".join(others)
    return text


def _translation_lines(source: str, text: str, languages: tuple[str, str]) -> str:
    """The run of lines that is most like a translation of the source."""
    given, lines = _filled(source), text.split("\n")
    filled = [n for n, line in enumerate(lines) if line in given or not RULE.fullmatch(line)]
    if not (filled := filled[: 2 * len(given) + MOST_LINES]):
        return text
    remarks = {n for n in filled if is_remark(source, lines[n], languages)}
    if "!" not in source and len(filled) > 1 and _exclaims(lines[filled[0]], source):
        remarks.add(filled[0])
    leading = {n for n in filled if ending(plain(lines[n])) == ":"}
    unasked = leading if ending(plain(given[0])) != ":" else set()

    def goes_on(n: int) -> bool:
        """Whether the line belongs with the one above, since a translation may be wrapped elsewhere."""
        if n - 1 not in filled or remarks & {n - 1, n} or n - 1 in unasked & {filled[0]}:
            return False
        return len(given) > 1 or _is_broken(source, lines[n - 1], lines[n])

    def joined(run: list[int]) -> str:
        return "\n".join(lines[run[0] : run[-1] + 1]).strip()

    def cost(run: list[int]) -> float:
        chosen = joined(run)
        ours, theirs = plain(chosen), plain(source)
        paragraphs = chosen.count("\n\n") - source.strip().count("\n\n")
        return (
            abs(log((size(ours) + 5) / (1.1 * size(theirs) + 5)))
            + 2 * len(remarks.intersection(run))
            + (run[0] in unasked) * (2 if len(given) == 1 else 0.5)
            + 0.3 * (ending(ours) != ending(theirs))
            + (0.7 * paragraphs if paragraphs > 0 else -paragraphs)
            + 0.7 * (len(SENTENCE_END.findall(ours)) < len(SENTENCE_END.findall(theirs)))
            + 0.3 * abs(len(TAG.findall(chosen)) - len(TAG.findall(source)))
            + 0.2 * (len(run) > len(given))
            # The first of several alternatives is the engine's choice.
            + 0.4 * sum(n < run[0] for n in set(filled) - remarks - leading)
        )

    cuts = [at for at, n in enumerate(filled) if not goes_on(n)]
    ends = sorted({*cuts[:MOST_LINES], *cuts[-MOST_LINES:], len(filled)})
    text = joined(min((filled[start:end] for start, end in combinations(ends, 2)), key=cost))
    bullet = None if BULLET.match(source.strip()) else BULLET.match(text)
    return text[bullet.end() :] if bullet else text
