"""Uses a memory once in each way, so that no client pays for loading."""

from typing import Literal

import mmtm

SAMPLE = 3  # stored pairs


def warm_stage(stage: Literal["exact", "fuzzy"], memory: mmtm.Memory) -> None:
    for row in _sample(memory):
        memory.suggest(row.source, only=stage, ask_engine=False)


def warm_writing(memory: mmtm.Memory) -> None:
    for row in _sample(memory):
        memory.link(row.source, row.target)


def warm(memory: mmtm.Memory) -> None:
    """Each stored source gets a word of the next one, so that there is something to repair."""
    rows = _sample(memory)
    for row, other in zip(rows, rows[1:] + rows[:1], strict=True):
        word = max(other.source.split(), key=len, default="")
        changed = " ".join([*row.source.split()[:-1], word, word])
        memory.suggest(changed, all_stages=True, threshold=0, ask_engine=False)
        memory.predict(changed, row.target[:5])
        memory.lexicon.look_up(changed)
        memory.layers(row.source, row.target)
        memory.search("".join(filter(str.isalnum, word)) or "a")


def _sample(memory: mmtm.Memory) -> list[mmtm.UnitRow]:
    """Of middling length: a heading would leave some stages idle."""
    return sorted(memory.units.browse().rows, key=lambda row: abs(len(row.source) - 60))[:SAMPLE]
