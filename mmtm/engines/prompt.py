"""The chat that asks an LLM for a translation, from a brief and the words in prompt.toml."""

import json
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from string import Template

from mmtm.engines.engine import Brief, Pairs
from mmtm.engines.marks import Marks
from mmtm.errors import FileError
from mmtm.resources import config_folder, read_toml
from mmtm.text.locales import locale_of

FILE = "prompt.toml"
# Bytes of sentence and brief, some 1,500 tokens. Ollama cuts a prompt that outgrows its context, unasked.
BUDGET = 4500
TURN = 40  # bytes that an example's turns cost besides its text
Message = dict[str, str]


class Prompt:
    """The shipped parts, with the user's own in their place."""

    def __init__(self) -> None:
        parts = read_toml(Path(__file__).with_name(FILE))
        if (path := config_folder() / FILE).exists():
            for name, text in read_toml(path).items():
                if fault := _fault(name, text, parts):
                    raise FileError(path, fault)
                parts[name] = text
        self._parts = {name: Template(text.strip()) for name, text in parts.items()}
        self.digest = sha256(json.dumps(parts).encode()).hexdigest()[:16]

    def messages(self, brief: Brief, marks: Marks) -> list[Message]:
        """The last one ends with the sentence. What a user wrote is only ever a value, never a template."""
        languages = {"source": language_name(brief.source), "target": language_name(brief.target)}

        def part(name: str, lines: str = "") -> str:
            return self._parts[name].substitute(languages, list=lines)

        def asking(text: str, *notes: str) -> Message:
            before = "\n\n".join(filter(None, [*notes, part("ask")]))
            return {"role": "user", "content": f"{before}\n{text}" if before else text}

        chat = [{"role": "system", "content": system}] if (system := part("system")) else []
        for source, target in brief.examples:
            chat += [asking(source), {"role": "assistant", "content": target}]
        lists = {name: _lines(getattr(brief, name)) for name in ("previous", "phrases", "terms", "forbidden")}
        notes = [part(name, lines) for name, lines in (lists | {"tags": marks.listed}).items() if lines]
        chat.append(asking(marks.written(), *notes, part("near") if brief.near and brief.examples else ""))
        if brief.answered or brief.lacking:
            faults = "\n".join(f"- {marks.renamed(each)}" for each in brief.lacking)
            chat.append({"role": "assistant", "content": marks.rewritten(brief.answered)})
            chat.append(asking(marks.written(), part("again", faults)))
        return chat


def within(brief: Brief, budget: int = BUDGET) -> Brief:
    """The brief with as much as fits beside the sentence, the most useful first."""
    left = budget - _size(brief.text.text) * (3 if brief.answered else 1)

    def fitting(pairs: Pairs, each: int = 4) -> Pairs:
        nonlocal left
        kept = []
        for pair in pairs:
            if (size := _size(*pair) + each) <= left:
                left -= size
                kept.append(pair)
        return tuple(kept)

    terms, forbidden = fitting(brief.terms), fitting(brief.forbidden)
    nearest, phrases = fitting(brief.examples[-1:], TURN), fitting(brief.phrases)
    examples = fitting(brief.examples[-2::-1], TURN)[::-1] + nearest
    previous = fitting(brief.previous[::-1])[::-1]
    kept = replace(brief, terms=terms, forbidden=forbidden, phrases=phrases, previous=previous)
    return replace(kept, examples=examples, near=brief.near and bool(nearest))


def language_name(code: str) -> str:
    """In English, with the variety if the code has one: Portuguese (Brazil)."""
    english, (language, *rest) = locale_of("en"), code.split("-")
    variety = ", ".join(english.scripts.get(each) or english.territories.get(each) or each for each in rest)
    name: str = english.languages.get(language, language)
    return f"{name} ({variety})" if variety else name


def _fault(name: str, text: object, parts: dict[str, str]) -> str | None:
    if name not in parts:
        return f"{name!r} is not a part of the prompt; the parts are {', '.join(parts)}"
    if not isinstance(text, str):
        return f"{name} must be text in quotation marks"
    if not Template(text).is_valid():
        return f"{name} has a stray $; write $$ for a dollar sign"
    known = ["source", "target", *(["list"] if "$list" in parts[name] else [])]
    used = Template(text).get_identifiers()
    if unknown := [each for each in used if each not in known]:
        return f"{name} cannot use ${unknown[0]}; it has {', '.join(f'${each}' for each in known)}"
    return None


def _lines(pairs: Pairs) -> str:
    """A line each, so that no entry can pass for a part of the prompt."""
    return "\n".join("- " + " ".join(" = ".join(filter(None, pair)).split()) for pair in pairs)


def _size(*texts: str) -> int:
    return sum(len(text.encode(errors="replace")) for text in texts)
