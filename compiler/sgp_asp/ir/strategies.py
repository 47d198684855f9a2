"""Strategies that apply one match at a time. Each takes a graph to a set of graphs, and fails if that is empty."""

from collections.abc import Iterator

from sgp_asp.diagnostics import Diagnostic
from sgp_asp.ir.rules import Rule, Strategy
from sgp_asp.records import dataclass, field


class Rewriting(Strategy):
    __slots__ = ()

    def parts(self) -> tuple["Rewriting", ...]:
        """The strategies that this one is built from."""
        return ()

    def groups(self) -> Iterator[tuple[str, tuple[Rule, ...]]]:
        """Each package that the strategy can reach, once."""
        packages = (part for part in walk(self) if isinstance(part, Package))
        yield from {package.name: package.rules for package in packages}.items()


@dataclass(frozen=True, slots=True)
class Package(Rewriting):
    """One result for each match of each rule.

    The first result comes from the last rule that matches, with its highest-ranked match: the rightmost one.
    """

    name: str
    rules: tuple[Rule, ...]


@dataclass(frozen=True, slots=True)
class Chain(Rewriting):
    """Each step is run on every result of the one before. With no steps, the graph is its own result."""

    steps: tuple[Rewriting, ...]

    def parts(self) -> tuple[Rewriting, ...]:
        return self.steps


@dataclass(frozen=True, slots=True)
class Choice(Rewriting):
    """The results of all the options, in their order."""

    options: tuple[Rewriting, ...]

    def parts(self) -> tuple[Rewriting, ...]:
        return self.options


@dataclass(frozen=True, slots=True)
class Conditional(Rewriting):
    """`then` if `test` has a result, else `otherwise`, on the graph as it was before the test."""

    test: Rewriting
    then: Rewriting
    otherwise: Rewriting

    def parts(self) -> tuple[Rewriting, ...]:
        return self.test, self.then, self.otherwise


@dataclass(frozen=True, slots=True)
class Wrapper(Rewriting):
    step: Rewriting

    def parts(self) -> tuple[Rewriting, ...]:
        return (self.step,)


@dataclass(frozen=True, slots=True)
class First(Wrapper):
    """The first result of the step, if it has any."""


@dataclass(frozen=True, slots=True)
class Attempt(Wrapper):
    """The results of the step or, if it fails, the graph as it is."""


@dataclass(frozen=True, slots=True)
class NormalForm(Wrapper):
    """Take the first result of the step until it fails. A step that changes nothing is an endless loop."""


@dataclass(frozen=True, slots=True)
class AllNormalForms(Wrapper):
    """Every graph that repeating the step can reach, and that the step takes nowhere else."""


@dataclass(frozen=True, slots=True)
class Unchosen(Rewriting):
    """A file that does not say what to run. It can be checked and exported; to run it is the error `problem`."""

    packages: tuple[Package, ...]
    problem: Diagnostic

    def parts(self) -> tuple[Rewriting, ...]:
        return self.packages


@dataclass(frozen=True, eq=False)
class Recursion(Rewriting):
    """A named strategy used within itself. `target` gets its one element when that strategy is complete."""

    name: str
    target: list[Rewriting] = field(default_factory=list, repr=False)

    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other

    def parts(self) -> tuple[Rewriting, ...]:
        return tuple(self.target)


def walk(strategy: Rewriting) -> Iterator[Rewriting]:
    """A strategy and all its parts at any depth, each once, in written order."""
    seen, pending = set(), [strategy]
    while pending:
        part = pending.pop()
        if id(part) not in seen:
            seen.add(id(part))
            yield part
            pending += reversed(part.parts())
