"""Any program as an engine."""

import os
import shlex
import signal
import subprocess
import unicodedata
from collections.abc import Sequence
from contextlib import suppress

from mmtm.errors import MmtmError


class CommandEngine:
    """Runs a program, with no shell: the text goes to its standard input and comes back on its output."""

    def __init__(self, command: str | Sequence[str], timeout: float = 10.0) -> None:
        try:
            self._arguments = shlex.split(command) if isinstance(command, str) else list(command)
        except ValueError as error:
            raise MmtmError(f"the engine's command cannot be read: {error}") from None
        if not self._arguments:
            raise MmtmError("the engine's command is empty")
        self._timeout = timeout
        self.name = os.path.basename(self._arguments[0])  # its arguments may hold a key

    def translate(self, text: str, source: str, target: str) -> str:
        pipe = subprocess.PIPE
        with subprocess.Popen(
            self._arguments, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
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
            return unicodedata.normalize("NFC", output.decode()).strip()
        except UnicodeDecodeError:
            raise MmtmError("its output is not UTF-8") from None


def _stop(process: subprocess.Popen[bytes]) -> None:
    """An engine is often a script that runs a pipeline, so its whole group is stopped."""
    with suppress(ProcessLookupError):
        if os.name == "posix":
            os.killpg(process.pid, signal.SIGKILL)
        else:
            process.kill()
