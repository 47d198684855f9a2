"""A condition as nested conjunctions, and which variables each part shares with the rest."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from sgp_asp.ir.patterns import And, Atom, Condition, Not, Or, mentioned, variables


class Scope(NamedTuple):
    """One conjunction. Taking its parts in this order binds every variable before a negation needs it."""

    atoms: list[Atom]
    choices: list[Or]
    negations: list[Not]


def scope_of(conditions: Iterable[Condition]) -> Scope:
    scope = Scope([], [], [])
    pending = list(conditions)[::-1]
    while pending:
        condition = pending.pop()
        if isinstance(condition, And) or (isinstance(condition, Or) and len(condition.parts) == 1):
            pending += reversed(condition.parts)
        elif isinstance(condition, Or):
            scope.choices.append(condition)
        elif isinstance(condition, Not):
            scope.negations.append(condition)
        else:
            scope.atoms.append(condition)
    return scope


def surely_bound(condition: Condition) -> set[str]:
    if isinstance(condition, Not):
        return set()
    if isinstance(condition, And):
        return set().union(*map(surely_bound, condition.parts))
    if isinstance(condition, Or):
        return set.intersection(*map(surely_bound, condition.parts)) if condition.parts else set()
    return set(variables(condition))


def next_choice(scope: Scope, bound: Collection[str]) -> tuple[Sequence[Condition], Scope]:
    """The branches of the scope's first choice, and what is left to do after it.

    If only some branches bind a variable that the rest mentions, its meaning there depends on the branch
    taken, so the rest moves into each branch.
    """
    choice, *later = scope.choices
    rest: list[Condition] = [*later, *scope.negations]
    sure, used_later = surely_bound(choice), mentioned(*rest)
    if any(name in used_later and name not in sure and name not in bound for name in mentioned(choice)):
        return [And((branch, *rest)) for branch in choice.parts], Scope([], [], [])
    return choice.parts, Scope([], later, scope.negations)
