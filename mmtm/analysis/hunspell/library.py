"""Hunspell itself. Reading a dictionary takes half a second, in which other threads should get on."""

import codecs
import ctypes
import os
import sys
from ctypes import POINTER, c_char_p, c_int, c_void_p
from functools import cache
from pathlib import Path
from typing import Any

from mmtm.errors import FileError


def open_dictionary(affix_file: Path) -> Any:
    """Something with `spell`, `suggest`, `analyze` and `_dic_encoding`. For one thread at a time."""
    from hunspell import Hunspell

    folder = os.path.abspath(affix_file.parent)
    files = [os.path.join(folder, affix_file.stem + suffix) for suffix in (".aff", ".dic")]
    if (library := _library()) and all(os.path.isfile(file) and os.access(file, os.R_OK) for file in files):
        return Unlocked(library, *files)
    try:
        return Hunspell(affix_file.stem, hunspell_data_dir=folder, system_encoding=_path_encoding(folder))
    except OSError as error:
        raise FileError(affix_file, f"the dictionary cannot be read: {error}") from None


class Unlocked:
    """As chunspell's wrapper, but through ctypes, which lets go of the interpreter's lock."""

    def __init__(self, library: ctypes.CDLL, affixes: str, entries: str) -> None:
        self._library = library
        self._handle = c_void_p(library.Hunspell_create(os.fsencode(affixes), os.fsencode(entries)))
        try:
            self._dic_encoding = codecs.lookup(library.Hunspell_get_dic_encoding(self._handle).decode()).name
        except (LookupError, UnicodeError):
            self._dic_encoding = "ascii"

    def spell(self, word: str) -> bool:
        return bool(self._library.Hunspell_spell(self._handle, word.encode(self._dic_encoding)))

    def suggest(self, word: str) -> list[str]:
        return self._listed(self._library.Hunspell_suggest, word)

    def analyze(self, word: str) -> list[str]:
        return self._listed(self._library.Hunspell_analyze, word)

    def _listed(self, function: Any, word: str) -> list[str]:
        found = POINTER(c_char_p)()
        count = function(self._handle, ctypes.byref(found), word.encode(self._dic_encoding))
        texts = [text.decode(self._dic_encoding, "replace") for text in found[:count]]
        self._library.Hunspell_free_list(self._handle, ctypes.byref(found), c_int(count))
        return [text for text in texts if "\ufffd" not in text]


@cache
def _library() -> ctypes.CDLL | None:
    """Where the wrapper's package holds it as a file of its own, as on Linux."""
    import hunspell

    for path in Path(hunspell.__file__).parent.glob("libhunspell*.so*"):
        library = ctypes.CDLL(str(path))
        library.Hunspell_create.restype, library.Hunspell_get_dic_encoding.restype = c_void_p, c_char_p
        return library
    return None


def _path_encoding(folder: str) -> str:
    """On Windows, UTF-8 makes Hunspell open any path, by a prefix that does not suit a network share."""
    if sys.platform == "win32":
        return "mbcs" if folder.startswith("\\\\") else "utf-8"
    return sys.getfilesystemencoding()
