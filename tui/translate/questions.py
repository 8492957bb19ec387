"""What the memory is asked about a segment."""

from itertools import islice
from typing import Any, NamedTuple

import mmtm

from ..settings import Settings

PREVIOUS = 2  # translated segments, which an engine gets as context
REACH = 20  # segments; one further back is no context


class Question(NamedTuple):
    """An answer is filed under its question, and so cannot land on another segment."""

    source: str
    before: str | None
    after: str | None
    context: str | None = None
    plural_form: str | None = None

    def put_to(self, memory: "mmtm.Memory", ask_engine: bool = False, **options: Any) -> "mmtm.Lookup":
        return memory.suggest(
            self.source,
            markup=True,
            before=self.before,
            after=self.after,
            context=self.context,
            plural_form=self.plural_form,
            ask_engine=ask_engine,
            **options,
        )

    def advise(self, memory: "mmtm.Memory", settings: Settings, **options: Any) -> "mmtm.Lookup":
        """As for the list of suggestions."""
        return self.put_to(
            memory, all_stages=True, threshold=settings.threshold, limit=settings.limit, **options
        )


def question(job: "mmtm.Job", n: int) -> Question:
    return Question(job.segments[n].source, *job.neighbours(n), *job.usage(n))


def previous(job: "mmtm.Job", n: int) -> list[tuple[str, str]]:
    earlier = (job.segments[k] for k in reversed(range(max(n - REACH, 0), n)))
    translated = ((each.source, each.target) for each in earlier if each.done and each.target)
    return [*islice(translated, PREVIOUS)][::-1]
