"""Rules, the order in which they apply, and the rule set that holds both."""

from collections.abc import Callable, Iterator

from sgp_asp.diagnostics import Diagnostic
from sgp_asp.graphs.graph import GraphModel
from sgp_asp.ir.actions import Action
from sgp_asp.ir.located import Located
from sgp_asp.ir.patterns import Pattern
from sgp_asp.ir.starters import Configuration, Starter
from sgp_asp.records import dataclass


@dataclass(frozen=True, slots=True)
class Rule(Located):
    """`number` counts from 1 through the whole rule set; the span covers the rule's whole text.

    `restated` is what the rule's text states although its pattern already says so. It writes nothing,
    except under `--compat`. `unordered` is the pattern without its order of siblings, if that looks unmeant.
    """

    number: int
    pattern: Pattern
    actions: tuple[Action, ...]
    name: str | None = None
    restated: tuple[Action, ...] = ()
    unordered: Pattern | None = None

    @property
    def title(self) -> str:
        return f"rule {self.number} ({self.name})" if self.name else f"rule {self.number}"


@dataclass(frozen=True, slots=True)
class Forbid(Located):
    """A pattern that the trees which a stage receives must not have. The span covers its whole text."""

    name: str
    message: str
    pattern: Pattern

    @property
    def title(self) -> str:
        return f"`forbid {self.name}`"


class Strategy(Located):
    """How rules are applied to a sentence."""

    __slots__ = ()

    def groups(self) -> Iterator[tuple[str, tuple[Rule, ...]]]:
        """Each named group of rules that is matched at one go, in order of first use."""
        raise NotImplementedError


@dataclass(frozen=True, slots=True)
class Together(Strategy):
    """All rules match the same tree, and the best consistent set of matches is carried out at once.

    If `repeat`, that is done again until nothing changes, at most `limit` times (None: the general limit).
    If `ordered`, a match that loses to those of earlier rules is dropped, and that is no conflict.
    """

    rules: tuple[Rule, ...]
    name: str | None = None
    repeat: bool = False
    limit: int | None = None
    ordered: bool = False
    forbidden: tuple[Forbid, ...] = ()

    def groups(self) -> Iterator[tuple[str, tuple[Rule, ...]]]:
        yield self.name or "stage", self.rules


@dataclass(frozen=True, slots=True)
class InTurn(Strategy):
    """Each rule runs once and sees all earlier edits. Its matches are fixed first, then run action by action."""

    rules: tuple[Rule, ...]

    def groups(self) -> Iterator[tuple[str, tuple[Rule, ...]]]:
        return ((rule.name or "step", (rule,)) for rule in self.rules)


@dataclass(frozen=True, slots=True)
class Stages(Strategy):
    """Each step sees the result of the one before."""

    steps: tuple[Strategy, ...]

    def groups(self) -> Iterator[tuple[str, tuple[Rule, ...]]]:
        return (group for step in self.steps for group in step.groups())


def _no_starter(found: Configuration) -> str:
    return ""


def _any_guard(rule: Rule) -> str:
    return "add a condition that the rule itself makes false"


@dataclass(frozen=True, slots=True)
class Wording:
    """Suggestions in the syntax of the user's rule language, so that later layers need not know which that is.

    It goes to the worker processes with its rule set, so the functions must be picklable.
    """

    starter: Starter = _no_starter
    """A rule to start from, for an edge that no rule converts."""
    guard: Callable[[Rule], str] = _any_guard
    """A hint on how to keep a rule from matching again where it has been applied."""


NEUTRAL = Wording()
"""For rules that come from no rule file."""


@dataclass(frozen=True, eq=False)
class RuleSet:
    """A compiled rule file: `rules[n - 1]` is rule n, and `model` says how sentences are seen as graphs."""

    name: str
    rules: tuple[Rule, ...]
    strategy: Strategy
    model: GraphModel
    warnings: tuple[Diagnostic, ...] = ()
    files: frozenset[str] = frozenset()
    """The real paths of the rule files, tables and lexicons that it was read from."""
    wording: Wording = NEUTRAL


def is_simultaneous(strategy: Strategy) -> bool:
    """Whether every step is a `Together`."""
    return all(map(is_simultaneous, strategy.steps)) if isinstance(strategy, Stages) else isinstance(strategy, Together)


def stages_of(strategy: Strategy) -> list[Together]:
    """The simultaneous stages, in order. Rules of the other modes have none."""
    if isinstance(strategy, Stages):
        return [stage for step in strategy.steps for stage in stages_of(step)]
    return [strategy] if isinstance(strategy, Together) else []


def forbidden_in(rule_set: RuleSet) -> list[Forbid]:
    return [forbid for stage in stages_of(rule_set.strategy) for forbid in stage.forbidden]
