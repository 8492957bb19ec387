"""Reads what a name stands for, a bilingual file or a saved job, as rows to check."""

import logging
import os
from collections import Counter
from pathlib import Path

from platformdirs import user_data_path

from mmtm import formats
from mmtm.errors import FileError, MmtmError
from mmtm.formats.documents import DOCUMENT_FORMATS, document_languages, read_document
from mmtm.formats.reading import closest
from mmtm.jobs.checking import saved
from mmtm.jobs.checking.sheets import Row, Sheet, passage_rows
from mmtm.jobs.workspace import Workspace
from mmtm.text.segment import Segment
from mmtm.text.unit import Unit
from mmtm.text.usage import CONTEXT, FORM, Usage

MEMORIES = (".tmx", ".sdltm", ".mo", *formats.TABLES)
CATALOGUES = (".po", ".pot")
MONOLINGUAL = "is in one language, and the workbench has no drafts of it; check a bilingual file"

log = logging.getLogger("mmtm")


def read(
    workspace: Workspace, path: Path, encoding: str | None, markup: bool, drafts: Path | bool
) -> list[Sheet]:
    if not os.path.exists(path):
        raise FileError(path, "no such file")
    suffix = path.suffix.lower()
    if suffix == ".jsonl":
        return saved.of_drafts(workspace, path, encoding)
    is_document = path.is_dir() or suffix in DOCUMENT_FORMATS
    if is_document and drafts:
        folder = user_data_path("mmtm") / "drafts" if drafts is True else drafts
        if sheets := saved.of_document(workspace, path, folder, encoding):
            log.info(f"{path}: checked as it stands in the workbench, with your drafts")
            return sheets
    if path.name.lower().removesuffix(".gz").endswith(MEMORIES) and not path.is_dir():
        return _memory(workspace, path, encoding, markup)
    if not is_document:
        raise FileError(path, "cannot check this kind of file; use XLIFF, a package, PO, TMX or a table")
    return [_document(workspace, path, encoding)]


def _document(workspace: Workspace, path: Path, encoding: str | None) -> Sheet:
    named = document_languages(path)
    catalogue = path.suffix.lower() in CATALOGUES
    try:
        scope = workspace.scope_for(*named)
    except MmtmError as error:
        if not (catalogue or any(named) or "xl" in path.suffix.lower()):
            raise FileError(path, MONOLINGUAL) from None
        if not catalogue or not (workspace.target or named[1]):
            raise FileError(path, f"does not name both its languages, and {error}") from None
        scope = workspace.scope_for("en", named[1])  # gettext's messages are English by custom
    passages = read_document(path, scope.source, scope.target, encoding=encoding).passages
    if not passages:
        raise FileError(path, "has no text to check")
    if not (catalogue or any(named) or any(each.bilingual or each.target for each in passages)):
        raise FileError(path, MONOLINGUAL)
    return Sheet((scope.source, scope.target), passage_rows(path, passages))


def _memory(workspace: Workspace, path: Path, encoding: str | None, markup: bool) -> list[Sheet]:
    """A sheet for each target language. A unit that lacks one is untranslated, if the file has no other."""
    asked = workspace.source, workspace.target
    items = formats.read_units(
        path, *asked, encoding=encoding, markup=markup, fallback=workspace.only_pair(), whole=True
    )
    units = []
    for item in items:
        if isinstance(item, Unit):
            units.append(item)
        else:
            log.warning(f"{path}, line {item.line}: not checked, as it {item.reason}")
    languages = Counter(variant.language for unit in units for variant in unit.variants)
    originals = Counter(unit.original_language for unit in units if unit.original_language)
    if len(languages) < 2:
        raise FileError(path, "holds no translations")
    target = closest(asked[1], languages)
    ranked = [code for code, _ in (*originals.most_common(), *languages.most_common()) if code != target]
    source = closest(asked[0], ranked) or ranked[0]
    targets = [target] if target else [code for code in languages if code != source]
    rows: dict[str, list[Row]] = {code: [] for code in targets}
    for n, unit in enumerate(units, 1):
        texts = {variant.language: variant.segment for variant in unit.variants}
        ours = texts.pop(closest(source, [code for code in texts if code not in rows]) or "", Segment(""))
        facts = dict(unit.attributes)
        usage = Usage(facts.get(CONTEXT), facts.get(FORM))
        for code in [code for code in targets if code in texts] or targets[: len(targets) == 1 or not texts]:
            theirs = texts.get(closest(code, texts) or "", Segment(""))
            rows[code].append(Row(str(path), n, ours, theirs, usage))
    return [Sheet((source, code), each) for code, each in rows.items()]
