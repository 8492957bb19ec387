"""The help screen and the command palette, both made from the screens' bindings."""

from collections.abc import Callable, Iterable, Iterator
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

from .places import PLACES
from .text import hanging, lines, plain
from .widgets.dialogs import Dialog

KEY_WIDTH, MARGINS = 19, 6


def own_bindings(owner: type) -> Iterator[Binding]:
    """Those that this package gives a class, and the classes that its `HELP_ALSO` names."""
    for base in owner.__mro__:
        if base.__module__.startswith(f"{__package__}."):
            for binding in vars(base).get("BINDINGS", ()):
                binding = binding if isinstance(binding, Binding) else Binding(*binding)
                if binding.description:
                    yield binding
    for other in getattr(owner, "HELP_ALSO", ()):
        yield from own_bindings(other)


def key_of(binding: Binding) -> str:
    return binding.key_display or binding.key.replace(",", " ").replace("question_mark", "?").replace(
        "slash", "/"
    )


def _listed(owner: type, width: int) -> Iterator[Content]:
    """`HELP_GROUPS` lists actions under headings. The last heading also takes those that it does not list."""
    groups: dict[str, str] = getattr(owner, "HELP_GROUPS", {"": ""})
    heading_of = {action: heading for heading, actions in groups.items() for action in actions.split()}
    rows: dict[str, list[Content]] = {heading: [] for heading in groups}
    for binding in own_bindings(owner):
        key = plain(f"{key_of(binding):<{KEY_WIDTH - 1}} ", "bold")
        heading = heading_of.get(binding.action.partition("(")[0], list(groups)[-1])
        rows[heading].append(key + plain(binding.tooltip or binding.description))
    for heading, group in rows.items():
        if heading:
            yield plain(heading, "italic")
        for row in dict.fromkeys(group):
            yield from hanging(row, width, 2, 2 + KEY_WIDTH)


class Help(Dialog[None]):
    """A screen's `HELP` is shown below its keys."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("f1,q", "close", show=False)]

    def __init__(self, over: type, page_of: Callable[[str], type]) -> None:
        super().__init__("Help", classes="wide")
        self._over, self._page_of = over, page_of

    def body(self) -> Iterable[Widget]:
        sections: dict[type, str] = {self._over: "Here", type(self.app): "Everywhere"}
        for place in sorted(PLACES, key=lambda place: place.name != self.app.current_mode):
            sections[self._page_of(place.name)] = f"{place.title} ({place.key.upper()})"
        with VerticalScroll():
            for owner, title in sections.items():
                yield Static(plain(title), classes="heading")
                yield Static(lines(_listed(owner, self.app.size.width - MARGINS)))
                if about := getattr(owner, "HELP", ""):
                    yield Static(Content(about.strip("\n")), classes="about")
