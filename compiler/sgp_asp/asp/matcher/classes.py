"""Sorting words into classes by the tests that they pass, worked out once per distinct value.

If the rules test only `upos=NOUN` (bit 0) and `lemma=/.*ing/` (bit 1), every noun is of class 0b01 or 0b11. All words
of a class can stand at the same places in the patterns (the *uses* of `symbols`), so that is worked out once too.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import or_

from sgp_asp.asp.matcher.symbols import EdgeUse, Numbering, Vocabulary
from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.descriptions import (
    Has,
    ValueTest,
    attribute_tests,
    holds,
    necessary_test,
)
from sgp_asp.ir.memo import Memo, literals


def bits(mask: int) -> Iterator[int]:
    """The members of a set that is kept as the bits of a number."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class _Tests:
    """Tests on one attribute or layer, each with the bits that it sets. Literals are looked up, not tried."""

    def __init__(self) -> None:
        self._literals: defaultdict[str, int] = defaultdict(int)
        self._others: defaultdict[ValueTest, int] = defaultdict(int)
        self.passed = Memo(self._passed)

    def add(self, test: ValueTest, mask: int) -> None:
        if (texts := literals(test)) is not None:
            for text in texts:
                self._literals[text] |= mask
        else:
            self._others[test] |= mask

    def _passed(self, value: str | None) -> int:
        if value is None:
            return 0
        passed = self._literals.get(value, 0)
        for test, mask in self._others.items():
            if test.accepts(value):
                passed |= mask
        return passed


class Classes:
    """A word's class is the set of attribute tests that it passes."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._tests = Numbering[Has]()
        self._descriptions = vocabulary.descriptions.items
        self._attributes: defaultdict[str, _Tests] = defaultdict(_Tests)
        self._by_test: defaultdict[int | None, list[int]] = defaultdict(list)
        for number, description in enumerate(self._descriptions):
            for test in attribute_tests(description):
                self._tests(test)
            necessary = necessary_test(description)
            self._by_test[self._tests(necessary) if necessary else None].append(number)
        for number, test in enumerate(self._tests.items):
            self._attributes[test.attribute].add(test.test, 1 << number)

        first, second = [0] * len(self._descriptions), [0] * len(self._descriptions)
        by_link: defaultdict[int, int] = defaultdict(int)
        for number, use in enumerate(vocabulary.uses.items):
            if isinstance(use, EdgeUse):
                first[use.head] |= 1 << number
                second[use.dependent] |= 1 << number
                by_link[use.link] |= 1 << number
            else:
                first[use.description] |= 1 << number
        layers: defaultdict[str, _Tests] = defaultdict(_Tests)
        for number, mask in by_link.items():
            link = vocabulary.links.items[number]
            layers[link.layer].add(link.label, mask)

        self._fitting = Memo(self._fit)
        self.as_head = Memo[int, int](lambda passed: sum(first[number] for number in self._fitting[passed]))
        """For a class, the uses of which its words can be the head or the only word."""
        self.as_dependent = Memo[int, int](lambda passed: sum(second[number] for number in self._fitting[passed]))
        self.as_label = {layer: tests.passed for layer, tests in layers.items()}

    def _fit(self, passed: int) -> list[int]:
        def is_passed(test: Has) -> bool:
            return bool(passed >> self._tests(test) & 1)

        candidates = (number for key in (None, *bits(passed)) for number in self._by_test.get(key, ()))
        return [number for number in candidates if holds(self._descriptions[number], is_passed)]

    def of(self, graph: Graph) -> Sequence[int]:
        """The class of every node."""
        classes: list[int] | None = None
        for name, tests in self._attributes.items():
            column = graph.column(name)
            if (column and column[-1] is not None) or column.count(None) < len(column):
                passed = map(tests.passed.__getitem__, column)
                classes = list(passed if classes is None else map(or_, classes, passed))
        return classes or [0] * graph.nodes().stop
