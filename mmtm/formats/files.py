"""Text from disk, however it is packed and encoded, and text to disk, whole or not at all."""

import codecs
import errno
import gzip
import io
import os
import re
import secrets
import shutil
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TextIO

from mmtm.errors import FileError, MmtmError
from mmtm.formats.limits import check_unpacked
from mmtm.formats.reading import Options, log

CHUNK = 1 << 16
PAUSES = (0.05, 0.1, 0.2, 0.4)  # seconds between tries to replace a file that is in use
LONGEST_LINE = 10_000_000
MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
    codecs.BOM_UTF8: "UTF-8",
}
DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")
NUL = "holds a NUL character; if it is UTF-16, say so with `encoding=`"
# Fixed-width exports fill a text up with NULs. One after a lone character is more likely UTF-16.
FILLING = re.compile(r'(?<=[^\0]{2})\0+(?=["\t,;|\r\n]|$)')
NAME_IT = "name its encoding with `encoding=`, such as cp1250 or cp1252"
UNDECODABLE = "\udfff"  # no valid text holds it, so it marks the place of a fault

codecs.register_error("mmtm.mark", lambda error: (UNDECODABLE, getattr(error, "end", 0)))


@contextmanager
def faults(path: Path) -> Iterator[None]:
    """Turns the system's errors about a file into ours."""
    try:
        yield
    except EOFError:
        raise FileError(path, "the compressed file is cut short") from None
    except (gzip.BadGzipFile, zlib.error) as error:
        raise FileError(path, f"the compressed file is damaged: {error}") from None
    except OSError as error:
        raise FileError(path, error.strerror or str(error)) from None


def unpacked(file: io.BufferedReader) -> io.BufferedReader | gzip.GzipFile:
    """Goes by content, since browsers unpack a download and leave its name."""
    return gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file


def read_blocks(path: Path) -> Iterator[bytes]:
    """The file's bytes, unpacked."""
    with faults(path), path.open("rb") as file, unpacked(file) as data:
        while block := data.read(1 << 16):
            if data is not file:
                check_unpacked(path, file.tell(), data.tell())
            yield block


def read_chunks(path: Path, options: Options, newline: str | None = "") -> Iterator[str]:
    with faults(path), path.open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        data = unpacked(file)
        head = data.peek(1024)[:1024]
        encoding = _encoding(path, head, options.encoding)
        try:
            text = io.TextIOWrapper(data, encoding, errors="mmtm.mark", newline=newline)
        except LookupError:
            raise FileError(path, f"unknown encoding {encoding!r}; give another with `encoding=`") from None
        line, after_return, done = 1, False, 0
        # Until a character beyond ASCII has been read, UTF-8 is only an assumption.
        assumed = encoding == "UTF-8" and not options.encoding and not head.startswith(codecs.BOM_UTF8)
        with text:
            try:
                chunk = text.read(CHUNK).removeprefix("\ufeff")
            except UnicodeError:  # UTF-16 or UTF-32 was named, and there is no byte-order mark
                chunk = UNDECODABLE
            while chunk:
                good, bad, _ = chunk.partition(UNDECODABLE)
                line += good.count("\n") + good.count("\r") - good.count("\r\n")
                line -= after_return and good.startswith("\n")
                if bad and assumed:
                    page = _code_page(path, options, line)
                    for chunk in read_chunks(path, replace(options, encoding=page), newline):
                        if done < len(chunk):
                            yield chunk[max(done, 0) :]
                        done -= len(chunk)
                    return
                if bad:
                    raise FileError(path, f"not valid {encoding}; {NAME_IT}", line)
                if data is not file:
                    check_unpacked(path, file.tell(), data.tell())
                yield chunk
                if options.progress and size:
                    options.progress(file.tell(), size)
                assumed, done = assumed and chunk.isascii(), done + len(chunk)
                after_return, chunk = chunk.endswith("\r"), text.read(CHUNK)


def _code_page(path: Path, options: Options, line: int) -> str:
    from mmtm.formats.code_pages import likely_pages

    pages = likely_pages(read_blocks(path), options.asked, options.fallback or ())
    if not pages:
        raise FileError(path, f"not valid UTF-8; {NAME_IT}", line)
    if len(pages) > 1:
        raise FileError(path, f"not UTF-8, and could be {' or '.join(pages)}; choose with `encoding=`", line)
    if not options.quiet:
        log.warning(f"{path}: not UTF-8; read as {pages[0]}, which fits its letters (or give `encoding=`)")
    return pages[0]


def first_lines(path: Path, options: Options, count: int) -> list[str]:
    """A quiet look at the start of a file, to see what it is."""
    return list(islice(read_lines(path, replace(options, progress=None, quiet=True)), count))


def read_lines(path: Path, options: Options) -> Iterator[str]:
    """Lines with their ends. Only LF, CR LF and CR end one."""
    rest, count = "", 0
    for chunk in read_chunks(path, options):
        *lines, rest = io.StringIO(rest + chunk, newline="").readlines()
        yield from lines
        count += len(lines)
        if len(rest) > LONGEST_LINE:
            raise FileError(path, f"the line is longer than {LONGEST_LINE:,} characters", count + 1)
    if rest:
        yield rest


def table_lines(path: Path, options: Options) -> Iterator[str]:
    """The same for a file of cells, which can hold no NUL."""
    for number, line in enumerate(read_lines(path, options), 1):
        if "\0" in line and "\0" in (line := FILLING.sub("", line)):
            raise FileError(path, NUL, number)
        yield line


def _encoding(path: Path, head: bytes, named: str | None) -> str:
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise FileError(path, "is a ZIP archive or an office document, not text")
    if marked := next((name for mark, name in MARKS.items() if head.startswith(mark)), None):
        return marked
    if named and named.lower().replace("-", "").replace("_", "") != "utf16":
        return named
    # UTF-16 without a mark: tabs, spaces and Latin letters leave zeros in every other byte.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > 1 + len(head) // 16 + 4 * min(even, odd):
        return "UTF-16BE" if even > odd else "UTF-16LE"
    declared = match[1].decode() if (match := DECLARED.match(head)) else "UTF-8"
    # A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    return named or ("UTF-8" if declared.lower().startswith(("utf", "unicode")) else declared)


@contextmanager
def write_bytes(path: Path) -> Iterator[io.BufferedWriter]:
    """A file that takes the place of `path` once it is complete."""
    final = Path(os.path.realpath(path))
    draft = final.with_name(f".mmtm-{secrets.token_hex(6)}.part")
    with faults(path):
        if final.exists() and not final.is_file():
            raise FileError(path, "is not an ordinary file")
        if final.exists() and not os.access(final, os.W_OK):
            raise FileError(path, "is read-only")
        try:
            with draft.open("xb") as file:
                if final.exists():
                    shutil.copymode(final, draft)
                yield file
            with draft.open("ab") as file:
                os.fsync(file.fileno())
            _replace(draft, final)
        except UnicodeEncodeError as error:
            raise MmtmError(f"cannot write {error.object[error.start]!r}, which is not a character") from None
        finally:
            draft.unlink(missing_ok=True)


def _replace(draft: Path, final: Path) -> None:
    """Windows replaces no open file. A virus scanner soon lets go of one, but Word or Excel does not."""
    for pause in PAUSES:
        with suppress(PermissionError):
            os.replace(draft, final)
            return
        time.sleep(pause)
    cause = "cannot be replaced; if another program has it open, close it there"
    raise PermissionError(errno.EACCES, cause)


@contextmanager
def write_text(path: Path) -> Iterator[TextIO]:
    """The same for UTF-8 text, which is packed if the name ends in .gz."""
    with write_bytes(path) as file:
        data = gzip.GzipFile("", "wb", 6, file, mtime=0) if path.suffix.lower() == ".gz" else file
        with io.TextIOWrapper(data, "utf-8", newline="") as text:
            yield text
