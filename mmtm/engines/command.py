"""Any program as an engine."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
import unicodedata
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from threading import Event

from mmtm.engines.cache import digest
from mmtm.engines.engine import Cancelled
from mmtm.errors import MmtmError

POLL = 0.05  # seconds between two looks at whether a call has been cancelled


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

    @property
    def identity(self) -> str:
        """Changes with the arguments, and when a file among them is edited. It shows no key."""
        program, *arguments = map(os.fsdecode, self._arguments)
        return digest([program, arguments, *map(_version, [shutil.which(program) or program, *arguments])])

    def translate(self, text: str, source: str, target: str) -> str:
        return self.run(text, Event())

    def run(self, text: str, cancel: Event) -> str:
        """Stops the program and raises Cancelled soon after `cancel` is set."""
        pipe = subprocess.PIPE
        program, *arguments = self._arguments
        if sys.platform == "win32":  # which by itself finds only an .exe, and no .cmd or .bat
            program = shutil.which(program) or program
        # A Python script would otherwise take its pipes to be in the system's code page.
        environment = {"PYTHONIOENCODING": "utf-8"} | dict(os.environ)
        with (
            subprocess.Popen(
                [program, *arguments],
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                env=environment,
                start_new_session=True,
            ) as process,
            # `communicate` cannot be polled: after a timeout it sends no more of the text.
            ThreadPoolExecutor(1) as thread,
        ):
            try:
                talk = thread.submit(process.communicate, f"{text}\n".encode(), self._timeout)
                while not wait([talk], POLL).done:
                    if cancel.is_set():
                        raise Cancelled("the call was cancelled")
                output, errors = talk.result()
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


def _version(argument: str) -> tuple[str, int, int] | None:
    if not os.path.isfile(argument):
        return None
    status = os.stat(argument)
    return os.path.realpath(argument), status.st_mtime_ns, status.st_size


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
