"""The sets of rules that compete: those of a package, or of packages that a strategy offers as alternatives."""

from collections.abc import Iterator
from typing import NamedTuple

from sgp_asp.graphs.multigraph.labels import Scheme
from sgp_asp.ir import strategies as ir
from sgp_asp.ir.rules import Rule
from sgp_asp.proofs.order.pairing import meeting_pairs
from sgp_asp.proofs.order.rule_summary import summarise

_RULES_AT_A_TIME = 64


class Pool(NamedTuple):
    """Rules among which a step chooses. The last one is tried first."""

    name: str
    rules: tuple[Rule, ...]
    repeated: bool
    """Steps are taken for as long as any rule matches."""
    ranked: bool
    """The order of the rules decides which step is taken. Under `Iter` it does not: every order is followed."""
    packages: frozenset[tuple[int, ...]]
    """The numbers of the rules, package by package."""


def pools(strategy: ir.Rewriting) -> list[Pool]:
    """Each package, and each choice between packages."""
    parts = list(ir.walk(strategy))
    repeated = {_name(part.step) for part in parts if isinstance(part, ir.NormalForm)}
    explored = (it.step for it in parts if isinstance(it, ir.AllNormalForms) and not isinstance(it.step, ir.First))
    unranked = {package.name for step in explored for package in _packages(step)}
    found = {}
    for part in parts:
        name, packages = _name(part), _packages(part)
        # The last rule is tried first, and so is the first option.
        if rules := {rule.number: rule for package in reversed(packages) for rule in package.rules}:
            found[name] = Pool(
                name,
                tuple(rules.values()),
                repeated=name in repeated or isinstance(strategy, ir.Unchosen),
                ranked=unranked.isdisjoint(package.name for package in packages),
                packages=frozenset(tuple(rule.number for rule in package.rules) for package in packages),
            )
    return list(found.values())


def unrelated_parts(pool: Pool, scheme: Scheme) -> Iterator[Pool]:
    """A large pool in parts whose rules never meet, so that a witness is matched against few rules."""
    if len(pool.rules) <= _RULES_AT_A_TIME:
        yield pool
        return
    group_of = [[at] for at in range(len(pool.rules))]
    for one, other in meeting_pairs([summarise(rule, "a", scheme) for rule in pool.rules]):
        small, large = sorted((group_of[one], group_of[other]), key=len)
        if small is not large:
            large += small
            for at in small:
                group_of[at] = large
    parts: list[list[int]] = [[]]
    for group in {id(group): group for group in group_of}.values():
        parts += [[]] if len(parts[-1]) >= _RULES_AT_A_TIME else []
        parts[-1] += group
    yield from (pool._replace(rules=tuple(pool.rules[at] for at in sorted(part))) for part in parts)


def _packages(step: ir.Rewriting) -> list[ir.Package]:
    """The packages from which one step takes a match."""
    if isinstance(step, ir.Choice):
        return [package for option in step.options for package in _packages(option)]
    if isinstance(step, ir.First):
        return _packages(step.step)
    return [step] if isinstance(step, ir.Package) else []


def _name(step: ir.Rewriting) -> str:
    return "+".join(package.name for package in _packages(step))
