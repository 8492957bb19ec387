"""Finds the columns of a lexicon table that give a status, and whose status each gives."""

from mmtm.formats.language_names import language_of
from mmtm.formats.reading import closest
from mmtm.formats.tables.header import Table, key
from mmtm.formats.term_status import is_remark, tells_status

StatusColumns = dict[int, dict[int, str]]  # for each column of terms, the names of its fields by column


def take_statuses(table: Table) -> StatusColumns:
    """A heading names its language, as "hu status" does, or is repeated for each, or is the whole entry's."""
    headings = table.others | ({table.fields["status"]: "status"} if "status" in table.fields else {})
    terms = table.terms
    found: StatusColumns = {n: {} for n in terms}
    for n, heading in headings.items():
        name, code = _split(heading, list(table.languages))
        if not tells_status(name):
            continue
        if not is_remark(name):  # the rest of a remark is left out, and the notice says so
            table.others.pop(n, None)
        alike = [column for column, other in headings.items() if key(other) == key(heading)]
        if code:
            owners = [column for column in terms if terms[column] == code]
        else:
            owners = _neighbour(list(terms), n, follows=max(alike) > max(terms)) if alike[1:] else list(terms)
        for owner in owners:
            found[owner][n] = name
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


def _neighbour(terms: list[int], column: int, follows: bool) -> list[int]:
    """The term that the column follows, or else the one that it stands before. Failing that, all."""
    return [n for n in sorted(terms, reverse=follows) if (n < column) == follows][:1] or terms
