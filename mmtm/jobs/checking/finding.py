"""What the user is told of a fault."""

from dataclasses import dataclass

from mmtm.text.segment import Span


@dataclass(frozen=True)
class Finding:
    """A fault in one segment of a file or a job."""

    file: str
    segment: int  # from 1, as the workbench numbers them
    kind: str
    severity: str  # error, warning or note
    message: str
    source: str  # without its tags, like the target
    target: str
    span: Span | None  # the place in `target`, where the fault has one
    id: str  # the same wherever the same texts have the same fault
    dismissed: bool = False
