"""Any program as an engine."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
import unicodedata
from collections.abc import Sequence
from contextlib import suppress

from mmtm.errors import MmtmError


class CommandEngine:
    """Runs a program, with no shell: the text goes to its standard input and comes back on its output."""

    def __init__(self, command: str | Sequence[str], timeout: float = 10.0) -> None:
        try:
            self._arguments = _split(command) if isinstance(command, str) else list(command)
        except ValueError as error:
            raise MmtmError(f"the engine's command cannot be read: {error}") from None
        if not self._arguments:
            raise MmtmError("the engine's command is empty")
        self._timeout = timeout
        self.name = os.path.basename(self._arguments[0])  # its arguments may hold a key

    def translate(self, text: str, source: str, target: str) -> str:
        pipe = subprocess.PIPE
        program, *arguments = self._arguments
        if sys.platform == "win32":  # which by itself finds only an .exe, and no .cmd or .bat
            program = shutil.which(program) or program
        # A Python script would otherwise take its pipes to be in the system's code page.
        environment = {"PYTHONIOENCODING": "utf-8"} | dict(os.environ)
        with subprocess.Popen(
            [program, *arguments],
            stdin=pipe,
            stdout=pipe,
            stderr=pipe,
            env=environment,
            start_new_session=True,
        ) as process:
            try:
                output, errors = process.communicate(f"{text}\n".encode(), self._timeout)
            except subprocess.TimeoutExpired:
                raise MmtmError(f"no answer in {self._timeout:g} s") from None
            finally:
                if process.returncode is None:
                    _stop(process)
        if process.returncode:
            last_words = errors.decode(errors="replace").strip().splitlines()[-1:]
            raise MmtmError(": ".join([f"exit status {process.returncode}", *last_words]))
        try:
            return unicodedata.normalize("NFC", output.decode("utf-8-sig")).replace("\r\n", "\n").strip()
        except UnicodeDecodeError:
            raise MmtmError("its output is not UTF-8") from None


def _split(command: str) -> list[str]:
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if sys.platform == "win32":  # backslashes and apostrophes are parts of paths
        words.escape, words.quotes = "", '"'
    return list(words)


def _stop(process: subprocess.Popen[bytes]) -> None:
    """An engine is often a script that runs a pipeline, so its whole group is stopped."""
    if sys.platform == "win32":
        with suppress(OSError):
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
        process.kill()
    else:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
