"""Compiles the long patterns that grammars make, and keeps them in the user's cache folder.

Compiling them anew would be a tenth of the time that one command takes.
"""

import os
import pickle
import sys
from contextlib import suppress
from hashlib import blake2b

import regex
from platformdirs import user_cache_path

LONG = 300  # characters; a shorter pattern compiles about as fast as it is read


def compile_kept(pattern: str, flags: int = 0) -> regex.Pattern[str]:
    if len(pattern) < LONG:
        return regex.compile(pattern, flags)
    name = blake2b(ascii([regex.__version__, sys.version, pattern, int(flags)]).encode(), digest_size=12)
    path = user_cache_path("mmtm") / "patterns" / name.hexdigest()
    with suppress(OSError):
        data = path.read_bytes()
        if blake2b(data[8:], digest_size=8).digest() == data[:8]:
            kept: regex.Pattern[str] = pickle.loads(data[8:])
            return kept
    made = regex.compile(pattern, flags)
    with suppress(OSError):  # a torn file fails the check above, and is written again
        os.makedirs(path.parent, 0o700, exist_ok=True)
        path.write_bytes(blake2b(data := pickle.dumps(made), digest_size=8).digest() + data)
    return made
