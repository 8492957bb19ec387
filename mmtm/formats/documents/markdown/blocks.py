"""The blocks of documentation sites that the parser's extensions do not read, or read too narrowly.

A directive's fences are taken line by line. The container extension pairs them, and so goes wrong where
nested fences are equally long or a code sample shows one.
"""

import re

from markdown_it.rules_block import StateBlock, fence
from mdit_py_plugins.utils import is_code_block

# The extension knows neither TOML nor JSON, and takes any text between two rules for YAML.
FRONT_MATTER = re.compile(
    r"""\s*+(?: ---[ \t]*\n (?>(?:[ \t]*(?:\#.*)?\n)*)
                (?:[ \t]*(?>[\w"'.-]+[ \t]*[:=]|[\[{]|.*:\s) (?s:.*?) ^)?? (?:---|\.\.\.)
              | (\+\+\+|;;;)[ \t]*\n (?s:.*?) ^\1
              | \{[ \t]*\n\s*" (?s:.*?) ^\} )[ \t]*$""",
    re.MULTILINE | re.VERBOSE,
)
TAB = re.compile(r'===[+!]* +".*"')
ATTRIBUTES = r"""\{(?::[^{}\n]+|/\*[^{}\n]*\*/|\ *(?:[#.][\w-]|[\w-]+=)[^{}\n]*)\}"""
ADMONITIONS = "admonition|attention|caution|danger|dropdown|error|hint|important|note|seealso|tip|warning"
CODE = "code|code-block|code-cell|highlight|math|mermaid|katex|toctree|comment"

# Whole lines of markup. The group is a title, which is text.
LINES = [
    re.compile(pattern)
    for pattern in (
        r"::+ *[\w-]+\[(.*)\] *(?:\{.*\})?",  # :::note[Title]
        r"(?::::+|```+|~~~+) *\{[\w-]+\} +([^a-z./_].*)",  # :::{note} Title
        r':::+ *[\w-]+ +(?!.*=["\'])([^{:\s].*?)(?: :::+| \{[^{}]*\})?',  # ::: tip Title
        r":::.*|::(?:[a-z][\w-]*(?:\{.*\})?)?",
        r"///+(?: *[\w-]+(?: *\| *(.*))?)?",  # /// note | Title
        r'(?:!!!|\?\?\?|===)[^"]*"(.*)"',  # !!! note "Title"
        r"(?:!!!|\?\?\?\+?) *[\w-]+ +([^a-z\s].*)",  # words in lower case would be classes
        r"\[![A-Za-z][\w-]*\][+-]?(?: +(.*))?",  # > [!NOTE] Title
        r"\[![A-Za-z][\w-]* .*\]",  # [!INCLUDE ...]
        r"\*\[[^\]]+\]: *(.*)",  # an abbreviation
        r"(?:\{\{[<%][^{}]*[>%]\}\} *|\{%[^{}]*%\} *)+",  # shortcodes
        ATTRIBUTES,
        r"(?i:\[toc\]|\[\[_?toc_?\]\])|-+8<-+.*",
        r"""import .*["'];|import .* from ["'].*["']|export (?:const|default) .*[=;{].*""",
    )
]
OPTION = re.compile(r":[\w-]+:(?: .*)?")
PROSE_FENCE = re.compile(rf"(?:```+|~~~+) *\{{(?:{ADMONITIONS})\}}.*")
# A line that opens mathematics or code, and what the line that closes it holds.
VERBATIM = {
    re.compile(r"\$\$"): re.compile(r"\$\$"),
    re.compile(r"\\\["): re.compile(r"\\\]"),
    re.compile(rf":::+ *\{{(?:{CODE})\}}.*"): re.compile("^:::"),
    re.compile(rf"\{{(?:\{{[<%]|%-?) *(?:{CODE})\b[^{{}}]*(?<!/[>%])\}}+"): re.compile(
        rf"\{{(?:\{{[<%] */|%-? *end) *(?:{CODE})\b"
    ),
}
LONGEST_LINE = 2000  # of markup; a longer one is prose


def title(line: str) -> tuple[int, int] | None:
    """Where the title stands in a line of markup."""
    match = _markup(line)
    return match.span(1) if match and match.lastindex else None


def _markup(line: str) -> re.Match[str] | None:
    matches = (pattern.fullmatch(line) for pattern in LINES if len(line) <= LONGEST_LINE)
    return next(filter(None, matches), None)


def _line(state: StateBlock, number: int) -> str:
    return state.src[state.bMarks[number] + state.tShift[number] : state.eMarks[number]].rstrip()


def _push(state: StateBlock, start: int, end: int) -> None:
    """The line at `start`, and the options that follow it."""
    token = state.push("markup_line", "", 0)
    token.content, token.map = _line(state, start), [start, start + 1]
    state.line = start + 1
    while state.line < end and "{" in token.content and OPTION.fullmatch(_line(state, state.line)):
        state.line += 1


def markup_line(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    line = _line(state, start)
    if is_code_block(state, start) or not _markup(line):
        return False
    if not silent:
        _push(state, start, end)
    return True


def prose_fence(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """MyST writes an admonition like a block of code."""
    if not PROSE_FENCE.fullmatch(_line(state, start)) or not fence(state, start, end, silent):
        return False
    if not silent:
        after, limit = state.line, state.lineMax
        closed = _line(state, after - 1).startswith(state.tokens.pop().markup) and after > start + 1
        state.lineMax = last = after - closed
        _push(state, start, last)
        state.level += 1  # so that the limit on nesting holds
        state.md.block.tokenize(state, state.line, last)
        state.level -= 1
        state.line, state.lineMax = after, limit
    return True


def tab(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """The content of a tab is indented, and is no code."""
    if is_code_block(state, start) or not TAB.fullmatch(_line(state, start)):
        return False
    if not silent:
        _push(state, start, end)
        state.blkIndent, state.level = state.blkIndent + 4, state.level + 1
        state.md.block.tokenize(state, state.line, end)
        state.blkIndent, state.level = state.blkIndent - 4, state.level - 1
    return True


def verbatim(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Unlike the extension's mathematics, these may follow a line of text and hold blank lines."""
    line = _line(state, start)
    opening = next((pattern for pattern in VERBATIM if pattern.fullmatch(line)), None)
    if not opening or is_code_block(state, start):
        return False
    if silent and (start + 1 >= end or state.isEmpty(start + 1)):  # it ends a formula of the paragraph
        return False
    for number in range(start + 1, end):
        if VERBATIM[opening].search(line := _line(state, number)):
            if not silent:
                state.line = number + 1
            return True
        if opening.fullmatch(line):  # so the first was never closed
            break
    return False
