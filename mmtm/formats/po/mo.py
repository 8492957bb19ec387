"""Compiled gettext catalogues: two tables of lengths and offsets, for sources and translations.

A message's number stands in for its line.
"""

import mmap
import struct
import tempfile
from collections.abc import Iterator
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.files import faults, read_blocks
from mmtm.formats.po import units
from mmtm.formats.po.syntax import Message, declared_charset
from mmtm.formats.reading import Options, Skipped
from mmtm.text.unit import Unit

BYTE_ORDERS = {b"\xde\x12\x04\x95": "<", b"\x95\x04\x12\xde": ">"}


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    if not (order := BYTE_ORDERS.get(next(read_blocks(path), b"")[:4])):
        raise FileError(path, "is not a gettext MO file")
    with faults(path), tempfile.TemporaryFile() as file:  # a packed file cannot be read out of order
        file.writelines(read_blocks(path))
        file.flush()
        try:
            with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
                yield from units.units_of(path, _messages(path, data, order, options), options)
                revision, count = struct.unpack_from(order + "2I", data, 4)
                (others,) = struct.unpack_from(order + "I", data, 36) if revision & 0xFFFF else (0,)
        except struct.error:
            raise FileError(path, "the file is cut short or damaged") from None
        for n in range(min(others, path.stat().st_size)):
            yield Skipped(count + n + 1, "depends on the system, as <PRIu64> does; import the PO file")


def _messages(path: Path, data: mmap.mmap, order: str, options: Options) -> Iterator[Message]:
    def string(place: int) -> bytes:
        length, offset = struct.unpack_from(order + "2I", data, place)
        if offset + length > len(data):
            raise struct.error
        return data[offset : offset + length]

    count, sources, targets = struct.unpack_from(order + "3I", data, 8)
    encoding = options.encoding or "UTF-8"
    for n in range(count):
        key, value = string(sources + 8 * n), string(targets + 8 * n)
        if not key:
            encoding = options.encoding or declared_charset(value) or encoding
        try:
            source, target = key.decode(encoding), value.decode(encoding)
        except (UnicodeError, LookupError):
            raise FileError(path, f"message {n + 1} is not valid {encoding}; give `encoding=`") from None
        context, separator, source = source.rpartition("\4")
        fields = {"msgctxt": context} if separator else {}
        fields.update(zip(("msgid", "msgid_plural"), source.split("\0"), strict=False))
        forms = {f"msgstr[{form}]": text for form, text in enumerate(target.split("\0"))}
        yield Message(n + 1, fields=fields | (forms if "msgid_plural" in fields else {"msgstr": target}))
