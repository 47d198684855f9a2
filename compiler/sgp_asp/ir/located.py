"""What all IR nodes share."""

from dataclasses import dataclass, field

from sgp_asp.diagnostics import NOWHERE, Span


@dataclass(frozen=True, slots=True)
class Located:
    """Knows where it was written. Two nodes that mean the same are equal wherever they stand."""

    span: Span = field(default=NOWHERE, compare=False, repr=False, kw_only=True)
