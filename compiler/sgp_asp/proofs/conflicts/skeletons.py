"""The part of a pattern that every match has: a few words, edges and orders, and tests on single attributes."""

from collections.abc import Iterator
from itertools import combinations
from typing import assert_never

from sgp_asp.graphs import graph
from sgp_asp.ir import logic
from sgp_asp.ir import patterns as ir
from sgp_asp.ir.claims import COMMENT
from sgp_asp.ir.descriptions import AllOf, Anything, Description, Equals, Has, OneOf, Unlike, attribute_tests
from sgp_asp.ir.patterns import conjuncts
from sgp_asp.ir.values import AttributeOf
from sgp_asp.proofs.values.domains import examples, fits, labelled, listed

Tests = frozenset[Description]
"""Descriptions of one attribute of one word."""

NO_TESTS: Tests = frozenset()
_ROOT = Has("head", Equals("0"))
# These say something about the sentence, or about other attributes, and so cannot be judged one at a time.
_ENTANGLED = frozenset({"id", "head", "feats", "misc", "is_mwt", "is_first_mwt", "mwt_text"})


class Skeleton:
    """Whatever matches the pattern matches its skeleton. If `complete`, the converse holds too."""

    def __init__(self, pattern: ir.Pattern) -> None:
        self.edges: list[tuple[str, str]] = []
        self.precedences: set[tuple[str, str]] = set()
        self.distinct: set[frozenset[str]] = set()
        self.roots: set[str] = set()
        self.tests: dict[tuple[str, str], Tests] = {}
        self.rest: list[ir.Condition] = []
        """The conditions that are not, or not wholly, in the skeleton."""
        conditions = conjuncts(*pattern.conditions)
        self._conditions = conditions
        for condition in conditions:
            if not self._take(condition):
                self.rest.append(condition)
        atoms = [condition for condition in conditions if not isinstance(condition, ir.And | ir.Or | ir.Not)]
        loose = list(ir.atoms(ir.And(tuple(self.rest))))
        others = {atom.row for atom in loose if isinstance(atom, ir.Lookup)}
        others |= {atom.name for atom in loose if isinstance(atom, ir.Edge) and atom.name}
        tested = (word for word, _ in self.tests)
        names = dict.fromkeys([*(name for atom in atoms for name in ir.variables(atom)), *pattern.names, *tested])
        self.words = self._top_down([name for name in names if name not in others])
        self.indexes = {word: index for index, word in enumerate(self.words)}
        self.complete = not self.rest and len(self.distinct) == len(self.words) * (len(self.words) - 1) // 2

    def _take(self, condition: ir.Condition) -> bool:
        """Adds what a condition says of every match. True if that is all that it says."""
        match condition:
            case ir.Word():
                return self._describe(condition.node, condition.description)
            case ir.Edge(layer=graph.BASIC):
                if (condition.head, condition.dependent) not in self.edges:
                    self.edges.append((condition.head, condition.dependent))
                label = condition.label
                return isinstance(label, Anything) or self._describe(condition.dependent, labelled(label))
            case ir.Distinct():
                self.distinct.update(map(frozenset, combinations(condition.nodes, 2)))
                return len(set(condition.nodes)) == len(condition.nodes)
            case ir.Distance(left, right, least, most, None):
                if least is not None and least > 0:
                    self.precedences.add((left, right))
                elif most is not None and most < 0:
                    self.precedences.add((right, left))
                return (least, most) in ((1, None), (None, -1))
            case ir.Lookup(_, table, keys):
                for column, key in keys:
                    if isinstance(key, AttributeOf):
                        self._describe(
                            key.node, Has(key.attribute, OneOf(frozenset(row[column] for row in table.rows)))
                        )
                return False
            case ir.Not(ir.Lookup(row, table, ((column, AttributeOf(word, attribute)),))) if self._is_plain(word, row):
                self._describe(word, Unlike(Has(attribute, OneOf(frozenset(cells[column] for cells in table.rows)))))
                return False
            case ir.Edge() | ir.Path() | ir.Distance() | ir.Closer() | ir.Same() | ir.Compare():
                return False
            case ir.And() | ir.Or() | ir.Not():
                return False
            case _:
                assert_never(condition)

    def _is_plain(self, word: str, row: str) -> bool:
        """Whether a denied lookup speaks of a word of every match, and of any row."""
        whole = ir.And(tuple(self._conditions))
        return word in logic.surely_bound(whole) and row not in logic.bound(whole)

    def _describe(self, word: str, description: Description) -> bool:
        if isinstance(description, AllOf):
            taken = [self._describe(word, part) for part in description.parts]
            return all(taken)
        if isinstance(description, Has) and description.attribute == "head" and description == _ROOT:
            self.roots.add(word)
            return True
        attributes = {has.attribute for has in attribute_tests(description)}
        if len(attributes) != 1:
            return False
        key = word, attributes.pop()
        self.tests[key] = self.tests.get(key, NO_TESTS) | {description}
        if key[1] == "empty":
            return fits([description], None)
        return key[1] not in _ENTANGLED and not key[1].startswith(COMMENT)

    def _top_down(self, words: list[str]) -> list[str]:
        """An order that is the same whichever way the arrows were written."""
        dependents = {dependent for _, dependent in self.edges}
        ordered: dict[str, None] = {}
        waiting = sorted(words, key=dependents.__contains__)[::-1]
        while waiting:
            if (word := waiting.pop()) not in ordered:
                ordered[word] = None
                waiting += [dependent for head, dependent in reversed(self.edges) if head == word]
        return list(ordered)

    @property
    def fillable(self) -> bool:
        """False if the tests on some attribute exclude one another."""
        return all(examples(attribute, tests).possible for (_, attribute), tests in self.tests.items())

    def ancestors(self, word: str) -> list[str]:
        """The words that edges and paths put above this one."""
        paths = [path for path in self.rest if isinstance(path, ir.Path) and path.layer == graph.BASIC]
        return _above(word, self.edges + [(path.top, path.bottom) for path in paths])

    def heads_above(self, word: str) -> list[str]:
        """The head of a word, the head of that, and so on, as far as edges tell."""
        return _above(word, [(head, dependent) for dependent, head in {d: h for h, d in self.edges}.items()])

    def direction(self, word: str, other: str) -> int:
        """1 if the other word is sure to come later, -1 if earlier, and else 0."""
        pairs = sorted(self.precedences)
        return (word in _above(other, pairs)) - (other in _above(word, pairs))

    def top_of(self, word: str) -> str:
        """The highest word that edges connect this one with."""
        return [word, *_above(word, self.edges)][-1]

    def facts(self, name: str) -> Iterator[str]:
        """The structure, as encodings/check/alignments.lp reads it."""
        index = self.indexes.__getitem__
        relations: dict[str, set[tuple[int, ...]]] = {
            "edge": {tuple(map(index, edge)) for edge in self.edges},
            "precedes": {tuple(map(index, pair)) for pair in self.precedences},
            "distinct": {(min(map(index, pair)), max(map(index, pair))) for pair in self.distinct},
            "top": {(index(root),) for root in self.roots},
        }
        for predicate, tuples in relations.items():
            yield from (f"{predicate}({name},{','.join(map(str, indexes))})." for indexes in sorted(tuples))


def only_texts(tests: Tests) -> frozenset[str] | None:
    """If one of the tests lists the texts that it accepts, those."""
    lists = (listed(description.test) for description in tests if isinstance(description, Has))
    return min((texts for texts in lists if texts is not None), key=len, default=None)


def compatible(attribute: str, ours: Tests, theirs: Tests) -> bool:
    """Whether one value may pass both sets of tests."""
    lists = [texts for texts in (only_texts(ours), only_texts(theirs)) if texts is not None]
    if lists:
        return any(fits(ours, text) and fits(theirs, text) for text in min(lists, key=len))
    return NO_TESTS in (ours, theirs) or examples(attribute, ours | theirs).possible


def _above(word: str, links: list[tuple[str, str]]) -> list[str]:
    found = [word]
    for lower in found:
        found += dict.fromkeys(top for top, bottom in links if bottom == lower and top not in found)
    return found[1:]
