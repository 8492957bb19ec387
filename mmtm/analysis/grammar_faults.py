"""Turns a fault met while compiling a grammar file into one line that names the file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import regex

from mmtm.errors import FileError


@contextmanager
def reported(path: Path) -> Iterator[None]:
    try:
        yield
    except KeyError as error:
        raise FileError(path, f"the key {error} is missing") from None
    except re.error as error:
        raise FileError(path, f"bad pattern {error.pattern!r}: {error}") from None
    except regex.error as error:
        raise FileError(path, f"bad pattern: {error}") from None
    except (TypeError, ValueError, AttributeError, IndexError) as error:
        raise FileError(path, f"an entry has the wrong shape: {error}") from None
