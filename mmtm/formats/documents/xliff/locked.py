"""SDLXLIFF's locked content: <x xid="lockTU_…"/> stands for a unit that no other place may share."""

from copy import deepcopy
from uuid import NAMESPACE_OID, uuid5

from mmtm.formats.xml_stream import Element

PREFIX = "lockTU_"


class LockedUnits:
    """The locked units of a tree, and the means to keep one for each reference."""

    def __init__(self, root: Element) -> None:
        self._root = root
        units = ((unit.get("id", ""), unit) for unit in root.iter("{*}trans-unit"))
        self._units = {id: unit for id, unit in units if id.startswith(PREFIX)}
        self._references = set(self._references_in(root))
        self._used = {reference.get("xid", "") for reference in self._references}

    def texts(self) -> dict[str, str]:
        """What each xid stands for."""
        sources = {id: unit.find("{*}source") for id, unit in self._units.items()}
        return {id: "".join(map(str, s.itertext())) for id, s in sources.items() if s is not None}

    def settle(self) -> None:
        """Give each new reference a unit of its own, and drop the units of targets that were replaced."""
        for reference in self._references_in(self._root):
            if reference not in self._references:
                self._copy(reference, ())
        used = {reference.get("xid") for reference in self._references_in(self._root)}
        for id in self._used - used:
            if (parent := self._units[id].getparent()) is not None:
                parent.remove(self._units[id])

    def _references_in(self, element: Element) -> list[Element]:
        return [x for x in element.iter("{*}x") if x.get("xid") in self._units]

    def _copy(self, reference: Element, around: tuple[str, ...]) -> None:
        old = id = reference.get("xid", "")
        while id in self._units:  # derived, so that the same work gives the same file
            id = PREFIX + str(uuid5(NAMESPACE_OID, id))
        self._units[id] = copy = deepcopy(self._units[old])
        copy.set("id", id)
        reference.set("xid", id)
        self._units[old].addprevious(copy)
        for inner in self._references_in(copy):
            if inner.get("xid") not in (old, *around):
                self._copy(inner, (old, *around))
