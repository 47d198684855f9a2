"""Constraints on one attribute value, and the symbolic values that rules write."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Literal, assert_never

from sgp_asp.ir.descriptions import AllOf, AnyOf, Description, Has, Matches, Unlike, ValueTest, attribute_tests, holds
from sgp_asp.ir.memo import Memo
from sgp_asp.ir.values import Value
from sgp_asp.proofs.values.domains import fits, listed

Cell = tuple[str, str]
"""The variable of a word or an edge, and one of its attributes."""

LABEL = "(label)"
"""The one attribute of an edge."""
SENTENCE = "(sentence)"
"""The owner of the attributes that all words share."""

Move = tuple[bool, bool]
"""The verdicts of a test before and after an edit."""
RISE, FALL = (False, True), (True, False)
_MOST_MOVING_TESTS = 6


@dataclass(frozen=True, eq=False)
class SymbolicValue:
    """A written value, computed from the `sources` as they were before the rule ran.

    `trust` says what a proof may do with it. A `plain` value is a constant, a copy, or a label with constant parts set
    in it: two sources that pass the same tests give results that do so too, so one sample of each kind is enough.
    An `exact` one is any other function, which can only be run on listed sources. A `guess` may help to find a
    witness, but proves nothing.
    """

    sources: frozenset[Cell]
    compute: Callable[[Callable[[Cell], str | None]], str | None]
    trust: Literal["plain", "exact", "guess"] = "plain"
    copies: bool = False
    loose: "SymbolicValue | None" = None
    """A plain outcome that can be all that this one can, and more."""
    among: frozenset[str | None] = frozenset()
    """All that it can be, if it comes from a lexicon or from a group such as `(obl|nmod)`."""
    pattern: str = ".*"
    """A regex that covers all that it can be."""
    term: Value | None = None
    """Among tokens, the value as the rule has it. Equal terms on the same words give equal texts."""

    @property
    def is_constant(self) -> bool:
        return not self.sources and self.trust != "guess"

    @property
    def source(self) -> Cell | None:
        """The only source."""
        return next(iter(self.sources)) if len(self.sources) == 1 else None

    def rules_out(self, constraint: "Constraint") -> bool:
        """Whether it fails the constraint, whatever the sentence."""
        texts = [self.given()] if self.is_constant else self.among
        if not texts and self.pattern != ".*" and constraint.listed is not None:
            return not any(map(Matches(self.pattern).accepts, constraint.listed))
        return bool(texts) and not any(map(constraint.accepts, texts))

    def given(self, value: str | None = None) -> str | None:
        """The outcome if every source has this value."""
        return self.compute(lambda cell: value)


def constant(text: str | None) -> SymbolicValue:
    return SymbolicValue(frozenset(), lambda read: text, pattern=re.escape(text or ""))


def copy_of(cell: Cell) -> SymbolicValue:
    return SymbolicValue(frozenset([cell]), lambda read: read(cell), copies=True)


UNKNOWN = SymbolicValue(frozenset(), lambda read: None, "guess")


class Constraint:
    """A description of one attribute, which its value must fit or, with `via`, what is computed from that value.

    Make one with `constraint`: equal constraints are then one object, and remember their verdicts.
    """

    def __init__(self, description: Description, via: SymbolicValue | None) -> None:
        self.description, self.via = description, via
        self.accepts = Memo(self._accepts).__getitem__
        self._through: dict[SymbolicValue, Constraint] = {}

    def _accepts(self, value: str | None) -> bool:
        return fits([self.description], self.via.given(value) if self.via else value)

    def can_come_true(self, moves: Callable[[ValueTest], Iterable[Move]]) -> bool:
        """Whether it can fail before an edit and be met after it, given the ways in which each test can change."""
        tests = list(dict.fromkeys(self.tests))

        def is_met(verdicts: tuple[bool, ...]) -> bool:
            return holds(self.description, lambda has: verdicts[tests.index(has.test)])

        options = [{(False, False), (True, True), *moves(test)} for test in tests]
        cases = (zip(*each, strict=True) for each in product(*options))
        return not 0 < len(tests) <= _MOST_MOVING_TESTS or any(is_met(new) and not is_met(old) for old, new in cases)

    def can_hold(self, verdicts: Callable[[ValueTest], Iterable[bool]]) -> bool:
        """Whether it can be met, given the verdicts that each test can have."""
        tests = list(dict.fromkeys(self.tests))

        def is_met(case: tuple[bool, ...]) -> bool:
            return holds(self.description, lambda has: case[tests.index(has.test)])

        return len(tests) > _MOST_MOVING_TESTS or any(map(is_met, product(*map(verdicts, tests))))

    def through(self, outcome: SymbolicValue) -> "Constraint":
        """The same constraint, as one on the source of an outcome."""
        if outcome.copies:
            return self
        if outcome not in self._through:
            self._through[outcome] = Constraint(self.description, outcome)
        return self._through[outcome]

    @cached_property
    def opposite(self) -> "Constraint":
        return constraint(Unlike(self.description))

    @cached_property
    def tests(self) -> tuple[ValueTest, ...]:
        return tuple(has.test for has in attribute_tests(self.description))

    @cached_property
    def demands(self) -> tuple[ValueTest, ...]:
        """Tests that the value itself must pass."""
        return () if self.via else tuple(test for test, verdict in _verdicts(self.description, True) if verdict)

    @cached_property
    def refusals(self) -> tuple[ValueTest, ...]:
        """Tests that the value itself must fail."""
        return () if self.via else tuple(test for test, verdict in _verdicts(self.description, True) if not verdict)

    @cached_property
    def listed(self) -> tuple[str, ...] | None:
        """Texts among which are all that fit, if the description lists them."""
        lists = sorted((texts for test in self.demands if (texts := listed(test)) is not None), key=len)
        return tuple(sorted(lists[0])) if lists else None


def _verdicts(description: Description, met: bool) -> Iterator[tuple[ValueTest, bool]]:
    """The verdicts that follow if the description is met, or else if it is not."""
    match description:
        case Has(_, test):
            yield test, met
        case Unlike(part):
            yield from _verdicts(part, not met)
        case AllOf(parts) | AnyOf(parts):
            for part in parts if len(parts) == 1 or isinstance(description, AllOf) == met else ():
                yield from _verdicts(part, met)
        case _:
            assert_never(description)


@lru_cache(maxsize=65_536)
def constraint(description: Description) -> Constraint:
    return Constraint(description, None)


def passing(test: ValueTest) -> Constraint:
    return constraint(Has("", test))
