"""The marks that a chat model puts around its text: tags of reasoning, fences, quotes and bold."""

import regex

from mmtm.checks.answers.shape import ending, is_echo, plain

THOUGHT = r"(?:\w+:)?(?:think(?:ing)?|thoughts?|reasoning|reflection|analysis|scratchpad)"
OPENS = regex.compile(rf"(?i)&lt;{THOUGHT}&gt;|\[THINK\]|&lt;\|channel\|&gt;analysis")
CLOSES = regex.compile(rf"(?i)&lt;/{THOUGHT}&gt;|\[/THINK\]|&lt;\|channel\|&gt;final&lt;\|message\|&gt;")
END_OF_TURN = regex.compile(r"&lt;(?:\|\w*(?:end|eot|return)\w*\||end_of_turn|eos)&gt;")
FENCE = regex.compile(r"```(?:[\w-]*[ \t]*\n)?(.*?)(?:```|\Z)", regex.DOTALL)
ELEMENT = regex.compile(r"&lt;(\w+)&gt;(?P<inner>.*)&lt;/\1&gt;", regex.DOTALL)
QUOTE = r"[\p{Quotation_Mark}`]"
QUOTED = regex.compile(rf"({QUOTE})(.+)({QUOTE})(\.?)", regex.DOTALL)
BOLD = regex.compile(r"(\*{1,3}|__)(.+)\1", regex.DOTALL)


def without_reasoning(source: str, text: str) -> str:
    if not OPENS.search(source) and not CLOSES.search(source):
        *earlier, text = CLOSES.split(text)
        before = OPENS.split(earlier[0]) if earlier else []
        # The reasoning may also follow the translation.
        text = OPENS.split(text)[0].strip() or (before[0] if len(before) > 1 else "")
    return text if END_OF_TURN.search(source) else END_OF_TURN.split(text)[0]


def unfenced(source: str, text: str) -> str:
    if "```" in source:
        return text
    blocks = [block for block in FENCE.findall(text) if block.strip()]
    return next(
        (block for block in blocks if not is_echo(source, block)),
        text.replace("```", "") if not blocks else blocks[0],
    )


def unwrapped(source: str, text: str) -> str:
    given = plain(source)
    while True:
        if (found := ELEMENT.fullmatch(text)) and "&lt;" not in source:
            text = found["inner"].strip()
        elif (found := BOLD.fullmatch(text)) and found[1][0] not in given and found[1] not in found[2]:
            text = found[2].strip()
        elif (found := QUOTED.fullmatch(text)) and _is_wrapped(given, found):
            text = found[2].strip() + ("" if ending(found[2]) else found[4])
        else:
            return text


def _is_wrapped(source: str, quoted: regex.Match[str]) -> bool:
    """Not so in “Save” follows “Open”, where the first mark is closed inside."""
    text = plain(quoted[2])
    inner = regex.search(rf"(?<![^\s(]){QUOTE}(?=\S)|[«「„]|(?P<closing>{QUOTE}(?!\w)|」)", text)
    reused = quoted[1] in text or quoted[3] in text
    if reused and inner and inner["closing"]:
        return False
    marks = rf"(?<!\w){QUOTE}|{QUOTE}(?!\w)"
    ours, theirs = (len(regex.findall(marks, each)) for each in (plain(quoted[0]), source))
    return ours >= theirs + 2 or not theirs
