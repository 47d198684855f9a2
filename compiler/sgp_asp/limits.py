"""Bounds on what one run may use."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from sgp_asp.diagnostics import InputError, Place, Span, error


@dataclass(frozen=True, slots=True)
class Limits:
    """The flag that raises `pattern_size` is `--max-pattern-size`, and so on."""

    pattern_size: int = 1_000
    nesting: int = 50
    include_depth: int = 50
    matches: int = 100_000
    steps: int = 10_000


_CURRENT: ContextVar[Limits] = ContextVar("limits")
_DEFAULT = Limits()


def current() -> Limits:
    return _CURRENT.get(_DEFAULT)


@contextmanager
def applied(limits: Limits) -> Iterator[None]:
    """Make `limits` the current ones for the length of a `with` block."""
    token = _CURRENT.set(limits)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def exceeded(limit: str, what: str, where: Span | Place | None, advice: str = "") -> InputError:
    """The refusal for going past a limit. `what` names the rule or sentence and what it has too much of."""
    raise_it = f"raise the limit with --max-{limit.replace('_', '-')}"
    message = f"{what} (the limit is {getattr(current(), limit):,})"
    return error("L001", message, where, f"{advice}, or {raise_it}" if advice else raise_it)
