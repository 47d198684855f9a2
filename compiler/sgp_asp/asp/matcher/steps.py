"""The steps of a plan. Their arguments are ASP variables, and `S` is the sentence."""

from typing import NamedTuple

UNBOUND = -1


class Join(NamedTuple):
    """The atom `predicate(arguments..., constant)`."""

    predicate: str
    arguments: tuple[str, ...]
    constant: int | None = None


class Test(NamedTuple):
    literal: str
    arguments: tuple[str, ...]


class Walk(NamedTuple):
    """From the bound `start` over links of one kind, down or up, to `end`."""

    link: int
    start: str
    end: str
    down: bool
    least: int
    most: int | None


class Plan(NamedTuple):
    """`results` are the terms that a finished match gives back."""

    steps: tuple["Step", ...]
    results: tuple[str, ...]


class Branch(NamedTuple):
    """Sub-plans that start from the `shared` variables. One gives the `new` ones or, if `negated`, none may succeed."""

    plans: tuple[Plan, ...]
    shared: tuple[str, ...]
    new: tuple[str, ...]
    negated: bool


class Scan(NamedTuple):
    """From the bound `start` to `end`, the first word on one side that `plan` gives, starting from the `keys`."""

    plan: Plan
    keys: tuple[str, ...]
    start: str
    end: str
    rightwards: bool


Step = Join | Test | Walk | Branch | Scan
