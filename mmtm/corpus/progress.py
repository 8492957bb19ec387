"""How a long task tells of its progress."""

from collections.abc import Callable

# Called with the name of a task, how much of it is done and how much there is. It may raise, to cancel.
Progress = Callable[[str, int, int], None]


def silent(task: str, done: int, total: int) -> None:
    pass
