"""A parser for CommonMark and the extensions that documentation is written in."""

import re
from collections.abc import Callable
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.ruler import RuleOptionsType
from markdown_it.rules_inline import StateInline
from mdit_py_plugins.admon import admon_plugin
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.attrs import attrs_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.myst_role import myst_role_plugin

from mmtm.formats.documents.markdown.blocks import ATTRIBUTES, markup_line, prose_fence, tab, verbatim

DEEPEST = 100
TEMPLATE = r"\{\{\{[^{}]*\}\}\}|\{\{[^{}]*\}\}|\{%[^{}]*%\}"
# What no extension reads, by the type of its token.
KEPT = re.compile(
    rf"""(?P<template>{TEMPLATE}) | (?P<attributes>{ATTRIBUTES})
    | (?P<emoji>(?<![\w:]):(?:[a-z][a-z\d_-]+|[+-]1):(?![\w:]))
    | (?P<directive>(?<![\w:]):[a-z][\w-]*\[[^\[\]]*\](?![(\[])(?:\{{[^{{}}]*\}})?)
    | (?P<reference>(?:!?\[\[[^\[\]]+\]\]|\[-?@[^\[\]]+\])(?![\](\[]))""",
    re.VERBOSE,
)
BRACKETED = re.compile(r"\\\((.{1,999}?)(?<!\\)\\\)|\\\[(.{1,999}?)(?<!\\)\\\]", re.DOTALL)
PROSE = re.compile(r"^\$\d[\w.,]*[)*_]*\s+[^\W\d_]{2,}\s[^\\^=]*$|\]\((?:http|/)")
TEX = re.compile(r"(?<!\\)(?:\\[A-Za-z]|_)|[=^]")

Rule = Callable[[StateInline, bool], bool]


@cache
def parser() -> MarkdownIt:
    """It stops at blocks, and its inline tokens know where they end."""
    markdown = MarkdownIt("commonmark", {"maxNesting": DEEPEST}).enable(["table", "strikethrough"])
    markdown.use(admon_plugin).use(amsmath_plugin).use(deflist_plugin).use(myst_role_plugin)
    markdown.use(attrs_plugin, after=(), spans=True)
    markdown.use(footnote_plugin, move_to_end=False, always_match_refs=True)
    # These settings tell mathematics from prices.
    markdown.use(
        dollarmath_plugin, allow_space=False, allow_digits=False, allow_blank_lines=False, double_inline=True
    )
    interrupts: RuleOptionsType = {"alt": ["paragraph", "reference", "blockquote", "list"]}
    for block in (prose_fence, tab, verbatim):
        markdown.block.ruler.after("code", block.__name__, block, interrupts)
    markdown.block.ruler.after("fence", "markup_line", markup_line, interrupts)
    markdown.core.ruler.disable(["inline", "text_join"])
    ruler = markdown.inline.ruler
    ruler.before("escape", "math_bracketed", _bracketed)
    ruler.push("kept", _kept)
    for name, rule in zip(ruler.get_active_rules(), ruler.getRules(""), strict=True):
        if name != "text":
            ruler.at(name, _noting_end(_without_prices(rule) if name == "math_inline" else rule))
    return markdown


def masked(content: str) -> str:
    """A site fills in templates before it reads Markdown, so one can be an address, spaces and all."""
    return re.sub(
        TEMPLATE, lambda match: match[0] if "`" in match[0] else re.sub(r"[^{}%\n]", "x", match[0]), content
    )


def _take(state: StateInline, silent: bool, kind: str, end: int) -> bool:
    if not silent:
        state.push(kind, "", 0)
    state.pos = end
    return True


def _kept(state: StateInline, silent: bool) -> bool:
    match = KEPT.match(state.src, state.pos, state.posMax)
    return match is not None and _take(state, silent, match.lastgroup or "", match.end())


def _bracketed(state: StateInline, silent: bool) -> bool:
    """TeX's own brackets look like escaped ones, so what they hold decides."""
    match = BRACKETED.match(state.src, state.pos, state.posMax)
    if not match or not (TEX.search(match[1] or match[2]) or re.fullmatch(r" *[a-z] *", match[1] or "")):
        return False
    return _take(state, silent, "math_inline", match.end())


def _without_prices(rule: Rule) -> Rule:
    """The dollar of a price does not pair with a later one, such as one in code or in an address."""

    def guarded(state: StateInline, silent: bool) -> bool:
        start = state.pos
        if not rule(state, True):
            return False
        formula, state.pos = state.src[start : state.pos], start
        return formula.count("`") % 2 == 0 and not PROSE.search(formula) and rule(state, silent)

    return guarded


def _noting_end(rule: Rule) -> Rule:
    def noted(state: StateInline, silent: bool) -> bool:
        count = len(state.tokens)
        matched = rule(state, silent)
        if matched and len(state.tokens) > count:
            state.tokens[-1].meta["end"] = state.pos
        return matched

    return noted
