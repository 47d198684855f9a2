"""What all IR nodes share."""

from sgp_asp.diagnostics import NOWHERE, Span
from sgp_asp.records import dataclass, field


@dataclass(frozen=True, slots=True)
class Located:
    """Knows where it was written. Two nodes that mean the same are equal wherever they stand."""

    span: Span = field(default=NOWHERE, compare=False, repr=False, kw_only=True)
