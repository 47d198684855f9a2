"""What all IR nodes share."""

from dataclasses import field

from sgp_asp.diagnostics import NOWHERE, Span
from sgp_asp.records import dataclass


@dataclass(frozen=True, slots=True)
class Located:
    """Knows where it was written. Two nodes that mean the same are equal wherever they stand."""

    span: Span = field(default=NOWHERE, compare=False, repr=False, kw_only=True)
