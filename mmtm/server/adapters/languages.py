"""The memory's languages under the codes that clients look for, and which of them a text is in."""

from functools import cache
from itertools import product
from typing import Any

from anyio import to_thread
from babel import Locale
from babel.core import get_global

from mmtm.server.service import Pair, Service


async def listed_pairs(service: Service) -> list[Pair]:
    """Each pair under all its codes: clients take a code only if it is listed letter for letter."""
    stored = [await service.pair(*pair) for pair in await service.pairs()]
    return list(dict.fromkeys(pair for s, t in stored for pair in product(spellings(s), spellings(t))))


def spellings(code: str) -> list[str]:
    """The general code, then the full one: pt and pt-BR, or zh-Hant and zh-TW."""
    language, rest = base(code), code.split("-")[1:]
    likely = get_global("likely_subtags")
    usual = likely.get(language, "_").split("_")[1]
    implied = likely.get("_".join([language, *rest[:1]]), f"_{usual}").split("_")[1]
    script = next((part for part in rest if len(part) == 4 and part.isalpha()), implied)
    # Weblate falls back from zh_Hant to zh, which therefore must not stand for simplified characters.
    named = rest and (script != usual or language == "zh")
    return list(dict.fromkeys([f"{language}-{script}" if named else language, "-".join([language, *rest])]))


def base(code: str) -> str:
    """The language alone, in two letters where it has such a code."""
    language = code.split("-")[0]
    short: str = get_global("language_aliases").get(language, language)
    return short if len(short) == 2 and len(language) == 3 else language


def name(code: str) -> str:
    language = Locale("en").languages.get(base(code), base(code))
    return f"{language} ({code.split('-', 1)[1]})" if "-" in code else str(language)


async def likelihoods(text: str) -> dict[str, float]:
    """Of each language, from 0 to 100, the likeliest first."""
    ranked = await to_thread.run_sync(lambda: _identifier().rank(text.encode(errors="replace")))
    return {language: 100 * float(share) for language, share in ranked}


@cache
def _identifier() -> Any:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
