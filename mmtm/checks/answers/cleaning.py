"""Takes from an answer what a chat model puts around its translation. Whatever the source has stays."""

from math import log

import regex

from mmtm.checks.answers import language
from mmtm.checks.answers.shape import ending, is_echo, new_words, size, words
from mmtm.text.markup import TAG

THOUGHT = r"(?:\w+:)?(?:think(?:ing)?|thoughts?|reasoning|reflection|analysis|scratchpad)"
OPENS = regex.compile(rf"(?i)&lt;{THOUGHT}&gt;|\[THINK\]|&lt;\|channel\|&gt;analysis")
CLOSES = regex.compile(rf"(?i)&lt;/{THOUGHT}&gt;|\[/THINK\]|&lt;\|channel\|&gt;final&lt;\|message\|&gt;")
END_OF_TURN = regex.compile(r"&lt;(?:\|\w*(?:end|eot|return)\w*\||end_of_turn|eos)&gt;")
FENCE = regex.compile(r"```(?:[\w-]*[ \t]*\n)?(.*?)(?:```|\Z)", regex.DOTALL)
ELEMENT = regex.compile(r"&lt;(\w+)&gt;(?P<inner>.*)&lt;/\1&gt;", regex.DOTALL)
QUOTE = r"[\p{Quotation_Mark}`]"
QUOTED = regex.compile(rf"({QUOTE})(.+)({QUOTE})(\.?)", regex.DOTALL)
BOLD = regex.compile(r"(\*{1,3}|__)(.+)\1", regex.DOTALL)
BULLET = regex.compile(r"(?:[-*•]|1[.)]|&gt;|#+)\s+")
RULE = regex.compile(r"[-*_=\s]*")
COLON = regex.compile(r"[:：]")
LABELLED = regex.compile(r"([^:：\n]{2,120})(?::(?:\*\*)?\s+|：\s*)(\S.*)", regex.DOTALL)
# After a finished sentence: something in brackets, or an alternative.
AFTERTHOUGHT = regex.compile(
    r"(?<=\p{STerm}[\p{Quotation_Mark}*]*)(?:\s*\*?[(\[（].*[)\]）][.*]*$|\s+[/|]\s.*)", regex.DOTALL
)
NEXT_SENTENCE = regex.compile(r"(?<=\p{STerm}[\p{Quotation_Mark}*]*)\s+(?=\p{Lu})")
MOST_LINES = 12  # of a preamble


def cleaned(source: str, answer: str, languages: tuple[str, str]) -> str:
    """Both are markup, so a model's <think> is &lt;think&gt;. Empty if there is no translation in it."""
    text = _unfenced(source, _without_reasoning(source, answer)).strip()
    text = _translation_lines(source, text, languages)
    text = _without_notes(source, _without_label(source, _unwrapped(source, text), languages), languages)
    text = _unwrapped(source, text)
    return answer if text and text == answer.strip() and source != source.strip() else text


def _plain(markup: str) -> str:
    return regex.sub(r"&\w+;", "&", TAG.sub("", markup)).strip()


def _without_reasoning(source: str, text: str) -> str:
    if not OPENS.search(source) and not CLOSES.search(source):
        *earlier, text = CLOSES.split(text)
        before = OPENS.split(earlier[0]) if earlier else []
        # The reasoning may also follow the translation.
        text = OPENS.split(text)[0].strip() or (before[0] if len(before) > 1 else "")
    return text if END_OF_TURN.search(source) else END_OF_TURN.split(text)[0]


def _unfenced(source: str, text: str) -> str:
    if "```" in source:
        return text
    blocks = [block for block in FENCE.findall(text) if block.strip()]
    return next(
        (block for block in blocks if not is_echo(source, block)),
        text.replace("```", "") if not blocks else blocks[0],
    )


def _unwrapped(source: str, text: str) -> str:
    plain = _plain(source)
    while True:
        if (found := ELEMENT.fullmatch(text)) and "&lt;" not in source:
            text = found["inner"].strip()
        elif (found := BOLD.fullmatch(text)) and found[1][0] not in plain and found[1] not in found[2]:
            text = found[2].strip()
        elif (found := QUOTED.fullmatch(text)) and _is_wrapped(plain, found):
            text = found[2].strip() + ("" if ending(found[2]) else found[4])
        else:
            return text


def _is_wrapped(source: str, quoted: regex.Match[str]) -> bool:
    """Not so in “Save” follows “Open”, where the first mark is closed inside."""
    inner = regex.search(rf"(?<!\w){QUOTE}(?=\w)|(?P<closing>{QUOTE}(?!\w))", quoted[2])
    if inner and inner["closing"]:
        return False
    marks = rf"(?<!\w){QUOTE}|{QUOTE}(?!\w)"
    ours, theirs = (len(regex.findall(marks, text)) for text in (quoted[0], source))
    return ours >= theirs + 2 or not theirs


def _translation_lines(source: str, text: str, languages: tuple[str, str]) -> str:
    """Where there are more lines than the source has, the run of them that is most like a translation."""
    given = [line for line in source.split("\n") if line.strip()]
    lines = text.split("\n")
    if sum(bool(line.strip()) for line in lines) <= len(given):
        return text
    lines = _without_source(source, lines, len(given), languages)
    filled = [n for n, line in enumerate(lines) if not RULE.fullmatch(line) or line in given]
    talk = {n: _is_talk(source, lines[n], languages) for n in filled[: MOST_LINES + 3 * len(given)]}

    def cost(run: list[int]) -> float:
        chosen = "\n".join(lines[run[0] : run[-1] + 1])
        first, plain = _plain(lines[run[0]]), _plain(chosen)
        return (
            abs(log((size(plain) + 5) / (1.1 * size(_plain(source)) + 5)))
            + 2 * sum(talk.get(n, True) for n in run)
            + 2 * (ending(first) == ":" and ending(_plain(given[0])) != ":" and len(given) == 1)
            + 1 * (ending(first) == ":" and ending(_plain(given[0])) != ":" and len(given) > 1)
            + 0.3 * (ending(plain) != ending(_plain(source)))
            + 0.3 * max(0, chosen.count("\n\n") - source.count("\n\n"))
            + 0.3 * abs(len(TAG.findall(chosen)) - len(TAG.findall(source)))
            + 0.2 * (len(run) > len(given))
            # The first of several alternatives is the engine's choice.
            + 0.4 * sum(not talk[n] and ending(lines[n]) != ":" for n in talk if n < run[0])
        )

    runs = [
        filled[start : start + count]
        for start in range(min(MOST_LINES, len(filled)))
        for count in range(len(given), 2 * len(given) + len(NEXT_SENTENCE.findall(source)) + 1)
        if given and start + count <= len(filled)
    ]
    if not runs:
        return "\n".join(lines).strip()
    best = min(runs, key=cost)
    text = "\n".join(lines[best[0] : best[-1] + 1]).strip()
    bullet = None if BULLET.match(source.strip()) else BULLET.match(text)
    return text[bullet.end() :] if bullet else text


def _without_source(source: str, lines: list[str], count: int, languages: tuple[str, str]) -> list[str]:
    """Without the lines that repeat the source, if enough others are left."""
    given = [line for line in source.split("\n") if line.strip()]

    def repeats(line: str) -> bool:
        labelled = LABELLED.fullmatch(line := line.strip())
        forms = [_unwrapped(source, each) for each in (line, labelled[2] if labelled else line)]
        return any(is_echo(each, form) for each in given for form in forms)

    others = [line for line in lines if not repeats(line)]
    left = [line for line in others if words(line) and not _is_talk(source, line, languages)]
    return others if len(left) >= count else lines


def _is_talk(source: str, line: str, languages: tuple[str, str]) -> bool:
    """Whether a line is the engine's own remark, and no labelled translation."""
    plain = _plain(_without_label(source, line.strip(), languages))
    if ending(plain) == ":" and _names_language(source, plain, languages):
        return True
    return _in_talk_language(source, plain, languages)


def _in_talk_language(source: str, text: str, languages: tuple[str, str]) -> bool:
    return language.foreign(new_words(source, text), languages) in ("en", language.code(languages[0]))


def _names_language(source: str, label: str, languages: tuple[str, str]) -> bool:
    names = language.names(languages)
    if any(name in source.lower() for name in names):
        return False
    return any(name in label.lower() for name in names) or label.strip("* ").lower() == languages[1].lower()


def _without_label(source: str, text: str, languages: tuple[str, str]) -> str:
    found, plain = LABELLED.fullmatch(text), _plain(source)
    if not found or TAG.search(found[1]) or len(COLON.findall(_plain(text))) <= len(COLON.findall(plain)):
        return text
    label, rest = found[1], found[2]
    if _names_language(source, label, languages) or _in_talk_language(source, label, languages):
        return rest
    # A translator adds colons too, but then what follows is only a part of the sentence.
    bare = _plain(_unwrapped(source, rest))
    whole = size(bare) >= 0.85 * size(plain) and bare[:1].islower() == plain[:1].islower()
    opener = regex.match(r"\w+(?: \w+){0,2},", plain)  # "For example," may well become a label
    return rest if whole and not opener and len(new_words(source, label)) > len(words(label)) / 2 else text


def _without_notes(source: str, text: str, languages: tuple[str, str]) -> str:
    """Without what follows the translation on its last line."""
    plain = _plain(source)
    starts = [found.start() for found in NEXT_SENTENCE.finditer(text)][len(NEXT_SENTENCE.findall(plain)) :]
    notes = [at for at in starts[:MOST_LINES] if _in_talk_language(source, _plain(text[at:]), languages)]
    if not regex.search(r"[(\[（/|]", plain) and (found := AFTERTHOUGHT.search(text)):
        notes.append(found.start())
    for at in sorted(notes):
        if not TAG.search(text, at) and size(_plain(text[:at])) >= 0.7 * size(plain):
            return text[:at]
    return text
