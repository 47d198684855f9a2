"""Bounds on what one run may use."""

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from sgp_asp.diagnostics import InputError, Place, Span, error
from sgp_asp.records import dataclass, field


def _limit(default: int, meaning: str) -> int:
    return field(default=default, metadata={"help": meaning})


@dataclass(frozen=True, slots=True, kw_only=True)
class Limits:
    """The flag that raises `pattern_size` is `--max-pattern-size`, and so on."""

    sentence_length: int = _limit(10_000, "Lines in one sentence.")
    line_length: int = _limit(1_000_000, "Characters in one line of a treebank.")
    pattern_size: int = _limit(1_000, "Nodes and conditions in one pattern.")
    nesting: int = _limit(50, "Depth of brackets in a rule.")
    include_depth: int = _limit(50, "Depth of files that include one another.")
    matches: int = _limit(100_000, "Matches in one sentence.")
    steps: int = _limit(10_000, "Rewriting steps on one sentence.")
    regex_size: int = _limit(100_000, "Length of a regular expression with its repeats written out.")
    regex_seconds: int = _limit(2, "CPU seconds for one regular expression on one value.")
    seconds: int = _limit(20, "CPU seconds for one call of the solver.")
    memory: int = _limit(1_000, "Megabytes that a worker may add to what it starts with.")

    def applied(self) -> AbstractContextManager[None]:
        """Use these limits for the length of a `with` block."""
        return applied(self)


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


class Suspect(NamedTuple):
    """What a slow call is busy with. It is `hopeless` if it is sure to have far too many matches."""

    what: str
    where: Span | Place | None
    hopeless: bool = False
    advice: str = "give the pattern's nodes more conditions"

    def refusal(self, limit: str) -> InputError:
        return exceeded(limit, f"{self.what} {_FAULTS[limit]}", self.where, self.advice)


_FAULTS = {
    "matches": "would go through far too many matches",
    "seconds": "takes too many seconds",
    "memory": "takes too many megabytes of memory",
}

solver_calls: list[tuple[float, Callable[[], Suspect] | None]] = []
"""The calls under way, each with the CPU time at which it began. A worker's watchdog reads this."""


@contextmanager
def timed() -> Iterator[None]:
    """Put a call of the solver under the limit on seconds, also if its caller has named no suspect."""
    if solver_calls:
        yield
        return
    call = (time.process_time(), None)
    solver_calls.append(call)
    try:
        yield
    finally:
        solver_calls.remove(call)


@contextmanager
def watched(suspect: Callable[[], Suspect]) -> Iterator[None]:
    """Put a call that Python cannot interrupt under the limits. `suspect` is asked only if it is slow or fails."""
    call = (time.process_time(), suspect)
    solver_calls.append(call)
    try:
        yield
    except MemoryError:
        found = suspect()
        hint = f"{found.advice}; --max-memory is more than the system allows"
        raise error("L001", f"{found.what} has used up the memory", found.where, hint) from None
    finally:
        solver_calls.remove(call)
