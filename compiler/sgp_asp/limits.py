"""Bounds on what one run may use."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from sgp_asp.diagnostics import InputError, Place, Span, error


def _limit(default: int, meaning: str) -> int:
    return field(default=default, metadata={"help": meaning})


@dataclass(frozen=True, slots=True)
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


Suspect = Callable[[], tuple[str, Span | Place | None]]
"""Asked only once a limit has been passed: what is being matched, such as `rule 3 on sentence 7`, and its place."""

solver_calls: list[tuple[float, Suspect]] = []
"""The calls under way, each with the CPU time at which it began. A worker's watchdog reads this."""


@contextmanager
def watched(suspect: Suspect) -> Iterator[None]:
    """Put a call that Python cannot interrupt under the limit on seconds, and say whom to blame for it."""
    call = (time.process_time(), suspect)
    solver_calls.append(call)
    try:
        yield
    finally:
        solver_calls.remove(call)
