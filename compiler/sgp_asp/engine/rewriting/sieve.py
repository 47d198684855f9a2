"""A quick filter before the solver: which graphs and nodes cannot match, going by labels and one attribute.

Most packages have nothing to do in most sentences, and most edits are of no interest to most rules. For example,
`X [upos=VERB]; X -[obj]-> Y` needs a VERB and an edge `obj`. Each such need is one bit, so a graph costs a few lookups.
"""

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import assert_never

from sgp_asp.asp.matcher.symbols import Numbering
from sgp_asp.graphs.graph import BASIC
from sgp_asp.graphs.multigraph.features import TEXTFORM, WORDFORM
from sgp_asp.graphs.multigraph.graph import Multigraph, is_computed
from sgp_asp.graphs.multigraph.measures import MEASURES
from sgp_asp.ir.descriptions import AllOf, AnyOf, Anything, Description, Has, Unlike, ValueTest, attribute_tests
from sgp_asp.ir.memo import Memo
from sgp_asp.ir.patterns import Condition, Edge, Word, conjuncts
from sgp_asp.ir.rules import Rule

_TOO_VARIED = ("form", "lemma", TEXTFORM, WORDFORM)


class Sieve:
    """`key` is the attribute, such as a tag, whose value the rules most often ask for."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        parts = [conjuncts(*rule.pattern.conditions) for rule in rules]
        self._words = [[part for part in each if isinstance(part, Word)] for each in parts]
        tests = (test for words in self._words for word in words for test in attribute_tests(word.description))
        asked = Counter(test.attribute for test in tests if not isinstance(test.test, Anything))
        self.key = next((name for name, _ in asked.most_common() if name not in (*_TOO_VARIED, *MEASURES)), "upos")
        self._keyed: dict[tuple[int, str | None], list[Description]] = {}
        """For a rule and a variable, the descriptions that mention the key."""
        for index, words in enumerate(self._words):
            for word in words:
                if any(test.attribute == self.key for test in attribute_tests(word.description)):
                    self._keyed.setdefault((index, word.node), []).append(word.description)
        self._needs = Numbering[ValueTest | str | tuple[int, str]]()
        """A label that passes a test, a node with an attribute, or a node whose key suits a rule's variable."""
        self._of_rules = [self._needs_of(index, each) for index, each in enumerate(parts)]
        self._attributes = [(need, 1 << bit) for bit, need in enumerate(self._needs.items) if isinstance(need, str)]
        self._of_label = Memo(self._met_by_label)
        self._of_key = Memo(self._met_by_key)
        self._enough = Memo[int, bool](lambda met: any(not needs & ~met for needs in self._of_rules))
        self._by_labels, self._by_keys = (
            sum(1 << bit for bit, need in enumerate(self._needs.items) if isinstance(need, kind))
            for kind in (ValueTest, tuple)
        )
        self._by_nodes = (1 << len(self._needs.items)) - 1 - self._by_labels

    def _needs_of(self, index: int, parts: list[Condition]) -> int:
        words = self._words[index]
        labels = [part.label for part in parts if isinstance(part, Edge) and part.layer == BASIC]
        names = [name for word in words for name in _required(word.description) if not is_computed(name)]
        keyed = [(index, word.node) for word in words if self.key in _required(word.description)]
        return sum({1 << self._needs(need) for needs in (labels, names, keyed) for need in needs})

    def admits(self, index: int, variable: str | None, value: str | None) -> bool:
        """Whether a node with this value of the key can stand for a variable of a rule."""
        descriptions = self._keyed.get((index, variable))
        return not descriptions or all(_fits(each, self.key, value) is not False for each in descriptions)

    def may_match(self, graph: Multigraph) -> bool:
        enough, met = self._enough, 0
        if self._by_labels:
            met = reduce(or_, filter(None, map(self._of_label.__getitem__, graph.labels())), 0)
            if not enough[met | self._by_nodes]:
                return False
            if enough[met]:
                return True
        present = graph.attributes()
        for name, bit in self._attributes:
            if name in present:
                met |= bit
        if enough[met | self._by_keys] and not enough[met]:
            met = reduce(or_, map(self._of_key.__getitem__, set(graph.column(self.key))), met)
        return enough[met]

    def _met_by_label(self, label: str) -> int:
        needs = enumerate(self._needs.items)
        return sum(1 << bit for bit, need in needs if isinstance(need, ValueTest) and need.accepts(label))

    def _met_by_key(self, value: str | None) -> int:
        needs = enumerate(self._needs.items)
        return sum(1 << bit for bit, need in needs if isinstance(need, tuple) and self.admits(*need, value))


def _required(description: Description) -> list[str]:
    """Attributes that every node of the description has."""
    match description:
        case Has():
            return [description.attribute]
        case AllOf():
            return [name for part in description.parts for name in _required(part)]
        case AnyOf() | Unlike():
            return []
        case _:
            assert_never(description)


def _fits(description: Description, key: str, value: str | None) -> bool | None:
    """None if that depends on other attributes than the key."""
    match description:
        case Has():
            return (value is not None and description.test.accepts(value)) if description.attribute == key else None
        case Unlike():
            inner = _fits(description.part, key, value)
            return None if inner is None else not inner
        case AllOf() | AnyOf():
            # One true part decides an AnyOf, and one false part an AllOf.
            decisive = isinstance(description, AnyOf)
            verdicts = {_fits(part, key, value) for part in description.parts}
            return decisive if decisive in verdicts else None if None in verdicts else not decisive
        case _:
            assert_never(description)
