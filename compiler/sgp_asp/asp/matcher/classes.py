"""Sorting words into classes by the tests that they pass, worked out once per distinct value.

If the rules test only `upos=NOUN` (bit 0) and `lemma=/.*ing/` (bit 1), every noun is of class 0b01 or 0b11. All words
of a class can stand at the same places in the patterns (the *uses* of `symbols`), so that is worked out once too.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import repeat
from operator import getitem, itemgetter
from typing import Any, assert_never

from sgp_asp.asp.matcher.symbols import EdgeUse, Numbering, Vocabulary
from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.descriptions import (
    AllOf,
    AnyOf,
    Anything,
    Description,
    Except,
    Has,
    Unlike,
    ValueTest,
    attribute_tests,
    necessary_test,
)
from sgp_asp.ir.memo import Memo, literals

_FIRST, _SECOND = itemgetter(0), itemgetter(1)
_OPEN_ENDED = ("form", "lemma", "textform", "wordform")

_Profile = tuple[Any, ...]
"""A word's value of each tag, then the tests that its form or lemma passes. Few occur, so each is looked up whole."""


def bits(mask: int) -> Iterator[int]:
    """The members of a set that is kept as the bits of a number."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class _Tests:
    """Tests on one attribute or layer, each with the bits that it sets. Literals are looked up, not tried."""

    def __init__(self) -> None:
        self._unlisted = 0
        """What a value passes if no test lists it."""
        self._listed: dict[str | None, int] = {None: 0}
        self._others: defaultdict[ValueTest, int] = defaultdict(int)
        self.passed = Memo(self._passed)

    def add(self, test: ValueTest, mask: int) -> None:
        listed = self._listed
        if (texts := literals(test)) is not None:
            for text in texts:
                listed[text] = listed.get(text, self._unlisted) | mask
        elif (refused := _refused(test)) is not None:
            listed.update({text: self._unlisted for text in refused if text not in listed})
            listed.update(
                {text: was | mask for text, was in listed.items() if text is not None and text not in refused}
            )
            self._unlisted |= mask
        else:
            self._others[test] |= mask

    def of_column(self, column: Iterable[str | None]) -> Iterable[int]:
        if self._others:
            return map(self.passed.__getitem__, column)
        return map(self._listed.get, column, repeat(self._unlisted))

    def _passed(self, value: str | None) -> int:
        if value is None:
            return 0
        passed = self._listed.get(value, self._unlisted)
        for test, mask in self._others.items():
            if test.accepts(value):
                passed |= mask
        return passed


def _refused(test: ValueTest) -> frozenset[str] | None:
    """The texts that a test lists, if it accepts all others."""
    if isinstance(test, Except):
        return literals(test.test)
    return frozenset() if isinstance(test, Anything) else None


def _conjuncts(description: Description) -> list[Description]:
    if isinstance(description, AllOf):
        return [each for part in description.parts for each in _conjuncts(part)]
    return [description]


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

        self._open_ended = [(name, tests) for name, tests in self._attributes.items() if name in _OPEN_ENDED]
        self._tags = [name for name in self._attributes if name not in _OPEN_ENDED]
        self._of_profile = Memo(self._class_of, 20_000)
        self._tables = [self._attributes[name].passed for name in self._tags]
        self._uses_of_profile = Memo(self._uses_of, 20_000)
        self._predicates = Memo[int, Callable[[int], bool]](lambda number: self._predicate(self._descriptions[number]))
        self._fitting = Memo(self._fit)
        self.as_head = Memo[int, int](lambda passed: sum(first[number] for number in self._fitting[passed]))
        """For a class, the uses of which its words can be the head or the only word."""
        self.as_dependent = Memo[int, int](lambda passed: sum(second[number] for number in self._fitting[passed]))
        self.as_label = {layer: tests.passed for layer, tests in layers.items()}

    def _fit(self, passed: int) -> list[int]:
        candidates = (number for key in (None, *bits(passed)) for number in self._by_test.get(key, ()))
        return [number for number in candidates if self._predicates[number](passed)]

    def _predicate(self, description: Description) -> Callable[[int], bool]:
        """Whether the words of a class fit. Most descriptions just ask for some bits to be set and others not."""
        wanted = unwanted = 0
        choices: list[tuple[bool, list[Callable[[int], bool]]]] = []
        for part in _conjuncts(description):
            match part:
                case Has():
                    wanted |= 1 << self._tests(part)
                case Unlike(Has() as test):
                    unwanted |= 1 << self._tests(test)
                case Unlike():
                    choices.append((False, [self._predicate(part.part)]))
                case AnyOf():
                    choices.append((True, [self._predicate(option) for option in part.parts]))
                case AllOf():
                    choices.append((True, [self._predicate(part)]))
                case _:
                    assert_never(part)

        def fits(passed: int) -> bool:
            if passed & wanted != wanted or passed & unwanted:
                return False
            return not choices or all(any(each(passed) for each in options) == some for some, options in choices)

        return fits

    def of(self, graph: Graph) -> Sequence[int]:
        """The class of every node."""
        return list(map(self._of_profile.__getitem__, self._profiles(graph)))

    def uses(self, graph: Graph) -> tuple[list[int], list[int]]:
        """`as_head` and `as_dependent` of every node."""
        if not self._attributes:
            size = graph.nodes().stop
            return [self.as_head[0]] * size, [self.as_dependent[0]] * size
        both = [*map(self._uses_of_profile.__getitem__, self._profiles(graph))]
        return [*map(_FIRST, both)], [*map(_SECOND, both)]

    def _profiles(self, graph: Graph) -> Iterable[_Profile]:
        columns: list[Iterable[object]] = [*map(graph.column, self._tags)]
        for name, tests in self._open_ended:
            columns.append(tests.of_column(graph.column(name)))
        return zip(*columns) if columns else repeat((), graph.nodes().stop)  # noqa: B905 (a keyword slows `zip`)

    def _class_of(self, profile: _Profile) -> int:
        passed: int = sum(map(getitem, self._tables, profile), sum(profile[len(self._tags) :]))
        return passed

    def _uses_of(self, profile: _Profile) -> tuple[int, int]:
        passed = self._class_of(profile)
        return self.as_head[passed], self.as_dependent[passed]
