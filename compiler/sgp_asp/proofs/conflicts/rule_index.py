"""Rules that differ only in their tags and labels, indexed so that all of them are compared at once.

`{}=h >suj {}=d => {}=h >nsubj {}=d` and `{}=h >mod {}=d => {}=h >nmod {}=d` have one *shape*: an edge that gets a
constant label. A set of the cases of one shape is an `int`, whose bit n stands for its case number n.
"""

from collections.abc import Iterable, Iterator

from sgp_asp.asp.text import quote
from sgp_asp.ir.values import AttributeOf, Text, Value
from sgp_asp.proofs.conflicts.cases import Case, Write
from sgp_asp.proofs.conflicts.claim_facts import ClaimFacts
from sgp_asp.proofs.conflicts.skeletons import Tests, compatible, only_texts

NAME = "\0"
"""Stands for the shape's name in its facts."""


class IndexedCase:
    """What one case puts into its shape: tests by word and attribute, and the texts that it writes."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.number = case.rule.number
        self.constants: list[str | None] = []
        self.computed: list[Value] = []
        indexes = case.skeleton.indexes
        self.tests: list[dict[str, Tests]] = [{} for _ in indexes]
        for (word, attribute), tests in case.skeleton.tests.items():
            self.tests[indexes[word]][attribute] = tests
        self.facts = "\n".join((*case.skeleton.facts(NAME), *ClaimFacts(NAME, indexes, self._term).of(case)))

    def _term(self, write: Write) -> str:
        if isinstance(write.value, AttributeOf):
            return f"attribute({self.case.skeleton.indexes[write.value.node]},{quote(write.value.attribute)})"
        if write.value is None or isinstance(write.value, Text):
            self.constants.append(None if write.value is None else write.value.text)
            return f"constant({len(self.constants) - 1})"
        self.computed.append(write.value)
        return f"computed({len(self.computed) - 1})"


class RuleShape:
    def __init__(self, facts: str, fillings: list[IndexedCase]) -> None:
        self.facts = facts
        self.fillings = fillings
        self.size = len(fillings[0].tests)
        self.everyone = (1 << len(fillings)) - 1
        self._tested: dict[tuple[int, str], dict[Tests, int]] = {}
        self._writing: dict[tuple[int, str | None], int] = {}
        self._by_text: dict[tuple[int, str, str | None], list[Tests]] = {}
        """The tests that list a text, and under None those that list none. Most tests then never meet."""
        self._untested: dict[tuple[int, str], int] = {}
        self._fitting: dict[tuple[int, str, Tests], int] = {}
        for position, filling in enumerate(fillings):
            for word, by_attribute in enumerate(filling.tests):
                for attribute, tests in by_attribute.items():
                    users = self._tested.setdefault((word, attribute), {})
                    users[tests] = users.get(tests, 0) | 1 << position
            for constant in enumerate(filling.constants):
                self._writing[constant] = self._writing.get(constant, 0) | 1 << position
        for (word, attribute), users in self._tested.items():
            self._untested[word, attribute] = self.everyone & ~sum(users.values())
            for tests in users:
                for text in only_texts(tests) or [None]:
                    self._by_text.setdefault((word, attribute, text), []).append(tests)

    def fitting(self, word: int, attribute: str, tests: Tests) -> int:
        """The cases whose tests on this attribute of a word can hold together with these."""
        key = word, attribute, tests
        found = self._fitting.get(key)
        if found is None:
            users = self._tested.get((word, attribute), {})
            near: Iterable[Tests] = users
            if (texts := only_texts(tests)) is not None and len(texts) < len(users):
                near = {theirs for text in (None, *texts) for theirs in self._by_text.get((word, attribute, text), ())}
            fitting = sum(users[theirs] for theirs in near if compatible(attribute, tests, theirs))
            found = self._fitting[key] = self._untested.get((word, attribute), self.everyone) | fitting
        return found

    def writing(self, constant: int, text: str | None) -> int:
        """The cases that have this text as their constant of this number."""
        return self._writing.get((constant, text), 0)

    def members(self, cases: int) -> Iterator[IndexedCase]:
        while cases:
            lowest = cases & -cases
            yield self.fillings[lowest.bit_length() - 1]
            cases ^= lowest


def shapes(fillings: Iterable[IndexedCase]) -> list[RuleShape]:
    by_facts: dict[str, list[IndexedCase]] = {}
    for filling in fillings:
        by_facts.setdefault(filling.facts, []).append(filling)
    return [RuleShape(*entry) for entry in by_facts.items()]
