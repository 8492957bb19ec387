"""Keeps a file's name true to what it holds."""

from collections.abc import Sequence
from pathlib import Path

from mmtm.errors import FileError

DATABASE = (".db", ".sqlite", ".sqlite3")
# Extensions that tell people and programs what a file is. Those that are also language codes, such as .pl
# and .ts, are left out, since translations are often named so.
KNOWN = {
    *DATABASE,
    *(".tmx", ".tbx", ".utf8", ".srx", ".po", ".pot", ".mo", ".sdltm", ".sdltb", ".ttx", ".txml"),
    *(".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff", ".mqxlz", ".xlz", ".sdlppx", ".sdlrpx"),
    *(".txt", ".md", ".markdown", ".rst", ".tex", ".html", ".htm", ".xhtml", ".srt", ".vtt"),
    *(".docx", ".docm", ".dotx", ".doc", ".odt", ".rtf", ".pdf", ".epub", ".pages", ".idml"),
    *(".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".tab", ".pptx", ".ppt", ".odp"),
    *(".xml", ".json", ".jsonl", ".yaml", ".yml", ".toml", ".properties", ".resx", ".sql"),
    *(".zip", ".gz", ".tgz", ".tar", ".bz2", ".xz", ".7z", ".rar", ".png", ".jpg", ".jpeg", ".svg"),
}


def check_extension(path: Path, what: str, fitting: Sequence[str], *, packs: bool = False) -> None:
    """Refuses a name that promises another format. With `packs`, the writer honours a further .gz."""
    name = path.name.lower()
    named = Path(name.removesuffix(".gz") if packs else name).suffix
    if named in KNOWN and named not in fitting:
        raise FileError(path, f"cannot write {what} as {named}; end the name in {' or '.join(fitting)}")


def check_folder(path: Path) -> None:
    """Says at once what writing would find out after all the work."""
    if path.is_dir():
        raise FileError(path, "is a folder, not a file")
    if not path.parent.is_dir():
        raise FileError(path, "its folder does not exist")
