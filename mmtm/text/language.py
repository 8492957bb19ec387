"""Language codes."""

import re

from mmtm.errors import MmtmError

CODE = re.compile(r"[a-z]{2,3}(-[a-z0-9]{1,8})*")


def normalise(code: str) -> str:
    """The BCP 47 spelling of a code: EN_gb gives en-GB, and sr-latn gives sr-Latn."""
    spelling = code.strip().replace("_", "-").lower()
    if not CODE.fullmatch(spelling):
        raise MmtmError(f"{code!r} is not a language code; use one such as en or pt-BR")
    first, *rest = spelling.split("-")
    return "-".join([first, *(s.upper() if len(s) == 2 else s.title() if len(s) == 4 else s for s in rest)])


def base(code: str) -> str:
    return code.split("-")[0]


def script(code: str) -> str | None:
    return next((s for s in code.split("-")[1:] if len(s) == 4 and s.isalpha()), None)


def region(code: str) -> str | None:
    return next((s for s in code.split("-")[1:] if len(s) == 2 and s.isalpha()), None)


def compatible(a: str, b: str) -> bool:
    """Whether text in one serves for the other: regional variants do, different scripts do not."""
    return base(a) == base(b) and len({script(a), script(b)} - {None}) < 2


def general(source: str, target: str) -> tuple[str, str]:
    """A pair without its regions, unless they are all that tells its languages apart."""
    a, b = ("-".join(filter(None, [base(code), script(code)])) for code in (source, target))
    return (source, target) if compatible(a, b) else (a, b)
