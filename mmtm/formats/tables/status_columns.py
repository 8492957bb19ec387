"""Finds the columns of a lexicon table that give a status, and whose status each gives."""

from mmtm.formats.language_names import language_of
from mmtm.formats.reading import Pair, closest
from mmtm.formats.tables.header import Table, key
from mmtm.formats.term_status import is_remark, tells_status

# The names of fields by column: for the source term, and for the target term or the whole entry.
StatusColumns = tuple[dict[int, str], dict[int, str]]


def take_statuses(table: Table, pair: Pair) -> StatusColumns:
    """A heading names its language, as "hu status" does, or is repeated for each, or is the whole entry's."""
    headings = table.others | ({table.fields["status"]: "status"} if "status" in table.fields else {})
    found: StatusColumns = {}, {}
    for n, heading in headings.items():
        name, code = _split(heading, list(table.languages))
        if not tells_status(name):
            continue
        if not is_remark(name):  # the rest of a remark is left out, and the notice says so
            table.others.pop(n, None)
        alike = [column for column, other in headings.items() if key(other) == key(heading)]
        if not code and len(alike) > 1:
            code = _neighbour(table, n, follows=max(alike) > max(table.languages.values()))
        if code in (None, *pair):
            found[code != pair[0]][n] = name
    return found


def _split(heading: str, codes: list[str]) -> tuple[str, str | None]:
    """The field and the language of "hu status", "Status [hu]" or "target term status"."""
    words = key(heading.translate(str.maketrans("()[]:", "     "))).split()
    sides = {"source": codes[0], "target": codes[1]} | {key(code): code for code in codes}
    for cut in reversed(range(1, len(words))):
        head, tail = " ".join(words[:cut]), " ".join(words[cut:])
        for name, side in ((tail, head), (head, tail)):
            if tells_status(name) and (code := sides.get(side) or closest(language_of(side, codes), codes)):
                return name, code
    return heading, None


def _neighbour(table: Table, column: int, follows: bool) -> str | None:
    """The language that the column follows, or else the one that it stands before."""
    columns = sorted(((n, code) for code, n in table.languages.items()), reverse=follows)
    return next((code for n, code in columns if (n < column) == follows), None)
