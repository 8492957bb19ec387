"""What the words around a verb say of its form, by a language's verbs.toml."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from mmtm import resources
from mmtm.analysis.grammar_faults import reported
from mmtm.analysis.tela import Tela
from mmtm.analysis.words import Word

CLAUSE_ENDS = frozenset(",.;:!?()")


class Syntax(NamedTuple):
    """The keys of verbs.toml that concern a verb's neighbours."""

    split_in: Sequence[str] = ()
    split_after: Sequence[str] = ()
    auxiliaries: Sequence[str] = ()
    object_case: str = ""
    articles: Sequence[tuple[str, str]] = ()
    definite: re.Pattern[str] = re.compile("(?!)")
    source: Sequence[tuple[re.Pattern[str], re.Pattern[str], str]] = ()

    def form_for(self, source: Tela, i: int) -> str | None:
        """The features that a verb of the source shows by itself."""
        token = source.tokens[i]
        line = " ".join("_" if k == i else each.text.lower() for k, each in enumerate(source.tokens))
        for reading, context, form in self.source:
            if reading.search(f"{token.pos} {token.readings[0].features} {token.text}") and context.search(
                line
            ):
                return form
        return None

    def definiteness(self, words: Sequence[Word], at: int) -> str | None:
        """That of the object of the verb at this place; None unless its clause plainly has one."""
        span = clause(words, at)
        objects = [k for k in span if k != at and words[k].reading.feature("Case") == self.object_case]
        if not objects or any(words[k].reading.pos == "VERB" for k in span if k != at):
            return None
        head = min(objects, key=lambda k: abs(k - at))
        reading, articles = words[head].reading, dict(self.articles)
        if head + 1 in span and (words[head + 1].reading.feature("VerbForm") or "").startswith("Part"):
            return None  # it is the participle's object
        if self.definite.search(f"{reading.pos} {reading.features}"):
            return "Def"
        for k in reversed(range(span.start, head)):
            if found := articles.get(words[k].text.lower()):
                return found
            if words[k].reading.pos not in ("ADJ", "NUM") or k == at:
                break
        return None


def clause(words: Sequence[Word], at: int) -> range:
    ends = [k for k, w in enumerate(words) if w.text in CLAUSE_ENDS or w.reading.pos in ("CCONJ", "SCONJ")]
    return range(
        max((k + 1 for k in ends if k < at), default=0), min((k for k in ends if k > at), default=len(words))
    )


@cache
def syntax_for(language: str) -> Syntax:
    if not (path := resources.grammar_file(language, "verbs.toml")):
        return Syntax()
    grammar = resources.read_toml(path)
    agreement = grammar.get("object", {})
    with reported(path):
        return Syntax(
            grammar.get("split_in", ()),
            grammar.get("split_after", ()),
            grammar.get("auxiliaries", ()),
            agreement.get("case", ""),
            tuple(agreement.get("articles", {}).items()),
            re.compile(agreement.get("definite", "(?!)")),
            [
                (re.compile(r["reading"]), re.compile(r["context"]), r["form"])
                for r in grammar.get("source", ())
            ],
        )
