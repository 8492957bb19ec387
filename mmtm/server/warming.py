"""Uses a memory once in each way, so that no client pays for loading."""

import mmtm


def warm_exact(memory: mmtm.Memory) -> None:
    memory.suggest("a", only="exact")


def warm(memory: mmtm.Memory) -> None:
    memory.suggest("a", all_stages=True, ask_engine=False)
