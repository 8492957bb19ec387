"""Text from disk, however it is packed and encoded, and text to disk, whole or not at all."""

import codecs
import gzip
import io
import os
import re
import secrets
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from mmtm.errors import FileError, MmtmError
from mmtm.formats.reading import Options

CHUNK = 1 << 16
LONGEST_LINE = 10_000_000
MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
    codecs.BOM_UTF8: "UTF-8",
}
DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")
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


def read_chunks(path: Path, options: Options, newline: str | None = "") -> Iterator[str]:
    with faults(path), path.open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        data = unpacked(file)
        encoding = _encoding(path, data.peek(1024)[:1024], options.encoding)
        try:
            text = io.TextIOWrapper(data, encoding, errors="mmtm.mark", newline=newline)
        except LookupError:
            raise FileError(path, f"unknown encoding {encoding!r}; give another with --encoding") from None
        line, after_return = 1, False
        with text:
            try:
                chunk = text.read(CHUNK).removeprefix("\ufeff")
            except UnicodeError:  # UTF-16 or UTF-32 was named, and there is no byte-order mark
                chunk = UNDECODABLE
            while chunk:
                good, bad, _ = chunk.partition(UNDECODABLE)
                line += good.count("\n") + good.count("\r") - good.count("\r\n")
                line -= after_return and good.startswith("\n")
                if bad:
                    cause = (
                        f"not valid {encoding}; name its encoding with --encoding, such as cp1250 or cp1252"
                    )
                    raise FileError(path, cause, line)
                yield chunk
                if options.progress and size:
                    options.progress(file.tell(), size)
                after_return, chunk = chunk.endswith("\r"), text.read(CHUNK)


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
def write_text(path: Path) -> Iterator[TextIO]:
    """A UTF-8 file, packed if its name ends in .gz, that takes the place of `path` once it is complete."""
    final = Path(os.path.realpath(path))
    draft = final.with_name(f".mmtm-{secrets.token_hex(6)}.part")
    with faults(path):
        if final.exists() and not final.is_file():
            raise FileError(path, "is not an ordinary file")
        try:
            with draft.open("xb") as file:
                if final.exists():
                    shutil.copymode(final, draft)
                packed = path.suffix.lower() == ".gz"
                data = gzip.GzipFile("", "wb", 6, file, mtime=0) if packed else file
                with io.TextIOWrapper(data, "utf-8", newline="") as text:
                    yield text
            with draft.open("ab") as file:
                os.fsync(file.fileno())
            draft.replace(final)
        except UnicodeEncodeError as error:
            raise MmtmError(f"cannot write {error.object[error.start]!r}, which is not a character") from None
        finally:
            draft.unlink(missing_ok=True)
