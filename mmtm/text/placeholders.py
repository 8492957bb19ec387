"""The placeholders of format strings: C, Objective-C, Java, Python, Qt, .NET and templates."""

import re

# A space as a flag, as in "% d", is left out: it is nearly always a percentage before a word.
_FLAGS = r"[-+0\#',]{0,4}(?:[0-9]+|\*(?:[0-9]+\$)?)?(?:\.(?:[0-9]+|\*(?:[0-9]+\$)?)?(?<!(?<=%)\.))?"
_CONVERSION = (
    r"(?:(?:hh?|ll?|[qjzt]|I64|I32|I)[diouxXn]|[lL][aAeEfFgG]|l[cs]|Ln|[tT][HIklMSLNpzZsQBbhAaCYyjmdeRTrDFc]"
    r"|[diouxXaAeEfFgGcCsSpnmrbBDUO])"
)
_NAME = r"(?:[A-Za-z_]\w*|[0-9]+)(?:\.\w+|\[\w+\])*"
_STYLE = r",\x20?(?:number|date|time|spellout|ordinal|duration)(?:,[^{}]{1,40})?"
PLACEHOLDER = "|".join(
    [
        r"(?<![0-9%])%(?![0-9A-F]{2}%[0-9A-F]{2})(?:"  # but not the escapes of a URL
        r"[A-Z][A-Z_][A-Z_0-9]*%?"  # %PRODUCTNAME
        r"|\#@\w+@|\{\w+\}"  # Apple's %#@files@, Ruby's %{name}
        rf"|(?:[1-9][0-9]?\$|\(\w+\)|<(?!PRI))?{_FLAGS}(?:@|<PRI\w+>|{_CONVERSION}(?![a-z][a-z]))"
        r"|L?[1-9][0-9]?(?![0-9])(?:![a-z]+!)?"  # Qt's %1 and %L1, and %1!s! of Windows
        r")",
        r"\{\{-?\x20?[\w.]+(?:,\x20?\w+(?:\([^(){}]*\))?)*\x20?\}\}",  # with i18next's formats
        r"\$t\([\w.:-]+(?:,[^()]{1,80})?\)|\$[A-Za-z_]\w*\$",  # i18next's nesting, Chrome's $NAME$
        rf"\$?\{{(?:{_NAME})?(?:{_STYLE}|(?:,\x20?-?[0-9]+)?(?:![rsa])?"
        r"(?::(?:[^{}\s]|\{\w*\})(?:[^{}\s]|\{\w*\}|(?<=[dMyHhm,])\x20){0,23})?)\}",
        r"\$[\[(][A-Za-z_]\w*[\])]",
    ]
)
_FOUND = re.compile(f"%%|({PLACEHOLDER})")
_NUMBER = re.compile(r"(?<=[%*])[0-9]+\$")
_NAMED = re.compile(r"%(?:[0-9]+\$|[(<{]|\#@|L?[0-9]+(?:!|$)|[A-Z][A-Z_]|[nm]$|Ln$)|\$|\{[\w{]")


def found(text: str) -> list[str]:
    return [each for each in _FOUND.findall(text) if each]


def unnumbered(placeholder: str) -> str:
    """%s for %2$s: a translation may number its arguments in order to move them."""
    return _NUMBER.sub("", placeholder)


def misplaced(source: str, target: str) -> str | None:
    """How a translation with the right placeholders would still give one the wrong argument."""
    ours, theirs = ([each for each in found(text) if not _NAMED.match(each)] for text in (source, target))
    if ours != theirs and sorted(ours) == sorted(theirs):
        return f"unnumbered arguments changed places: {' '.join(ours)} became {' '.join(theirs)}; number them"
    wanted, given = _arguments(source), _arguments(target)
    if sorted(wanted.values()) == sorted(given.values()) and wanted != given:
        n = min(n for n in wanted if wanted[n] != given.get(n))
        return f"argument {n} is “{wanted[n]}” in the source, but not in the translation"
    if any(each[0] == "%" for each in theirs) and _NUMBER.search(target) and not _NUMBER.search(source):
        return "the translation numbers only some of its arguments"
    return None


def _arguments(text: str) -> dict[int, str]:
    """printf's conversions, by the argument that each takes."""
    taken = [each for each in found(text) if each[0] == "%" and not _NAMED.match(unnumbered(each))]
    return {
        int(number[0][:-1]) if (number := _NUMBER.match(each, 1)) else n: unnumbered(each)
        for n, each in enumerate(taken, 1)
    }
