"""A pattern as ASP that a person can hold against the rule: one clause, with every tag and label spelled out.

It reads the facts of `asp.readable.facts`, and shares nothing with `asp.matcher` but the meaning.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import combinations
from typing import assert_never

from sgp_asp.asp import comparisons
from sgp_asp.asp.readable.facts import Glossary
from sgp_asp.asp.text import quote
from sgp_asp.ir import patterns as p
from sgp_asp.ir.descriptions import AllOf, AnyOf, Anything, Description, Equals, Has, Unlike, ValueTest
from sgp_asp.ir.logic import next_choice, scope_of
from sgp_asp.ir.patterns import mentioned
from sgp_asp.ir.values import AttributeOf, Cell, Derived, Joined, LabelOf, Text, Value

SENTENCE = "Sentence"
UNBOUND = "-1"


def clause(head: str, body: Sequence[str]) -> str:
    return f"{head} :-\n" + ",\n".join(f"    {literal}" for literal in body) + ".\n"


def atom(predicate: str, *arguments: object) -> str:
    return f"{predicate}({', '.join(map(str, arguments))})"


class Translation:
    """The clauses of one pattern. Its helper predicates start with `prefix`, and it enters its tests in `glossary`.

    Variables are named as in the rule unless they are to be `numbered`.
    """

    def __init__(self, prefix: str, glossary: Glossary, numbered: bool = False) -> None:
        self._numbered = numbered
        self.clauses: list[str] = []
        self._prefix = prefix
        self.glossary = glossary
        self._variables: dict[str, str] = {}
        self._count = 0

    def variable(self, name: str) -> str:
        if name not in self._variables:
            own = not self._numbered and re.fullmatch("[A-Za-z0-9_]+", name)
            self._variables[name] = f"Node_{name}" if own else f"Item{len(self._variables) + 1}"
        return self._variables[name]

    def fresh(self, stem: str) -> str:
        self._count += 1
        return f"{stem}{self._count}"

    def body(
        self, conditions: Iterable[p.Condition], results: Sequence[str], given: Collection[str] = (), start: str = ""
    ) -> tuple[list[str], list[str]]:
        """The literals that say the conditions hold, and the term for each of `results`.

        The literal `start` comes first, and binds the variables that are `given`.
        """
        scope = scope_of(part for condition in conditions for part in _undescribed(condition))
        literals = [literal for part in scope.atoms for literal in self._atom(part)]
        bound = dict.fromkeys([*given, *mentioned(*scope.atoms)])
        linked = {name for part in scope.atoms for name in _generated(part)}.union(given)
        literals = [atom("word", SENTENCE, self.variable(name)) for name in bound if name not in linked] + literals
        if start or not any(literal.partition("(")[2].startswith(SENTENCE) for literal in literals):
            literals.insert(0, start or atom("sentence", SENTENCE))
        while scope.choices:
            branches, scope = next_choice(scope, bound)
            needed = {*results, *mentioned(*scope.choices, *scope.negations)}
            new = [name for name in mentioned(*branches) if name not in bound and name in needed]
            literals.append(self._helper("either", branches, bound, new, literals))
            bound |= dict.fromkeys(new)
        context = list(literals)
        literals += [f"not {self._helper('found', [no.part], bound, [], context)}" for no in scope.negations]
        return literals, [self.variable(name) if name in bound else UNBOUND for name in results]

    def _helper(
        self, stem: str, branches: Sequence[p.Condition], bound: Collection[str], new: list[str], context: list[str]
    ) -> str:
        """A predicate that holds where one of the branches does, given the rest of the clause as `context`."""
        name = f"{self._prefix}_{self.fresh(stem)}"
        shared = [variable for variable in mentioned(*branches) if variable in bound]
        terms = [SENTENCE, *map(self.variable, shared)]
        start = atom(f"{name}_asked", *terms)
        self.clauses.append(clause(start, context))
        for branch in branches:
            literals, results = self.body([branch], new, shared, start)
            self.clauses.append(clause(atom(name, *terms, *results), literals))
        return atom(name, *terms, *map(self.variable, new))

    def _atom(self, part: p.Atom) -> list[str]:
        terms = [self.variable(name) for name in p.variables(part)]
        match part:
            case p.Word(_, Has(attribute, test)):
                value, tests = self._tested(test, "Value")
                return [atom("attribute", SENTENCE, terms[0], self.glossary.attribute(attribute), value), *tests]
            case p.Word():
                return []
            case p.Edge():
                label, tests = self._tested(part.label, "Label")
                predicate = self.glossary.edge(part.layer, named=part.name is not None)
                return [atom(predicate, SENTENCE, *terms[:2], label, *terms[2:]), *tests]
            case p.Path():
                return self._path(part, *terms)
            case p.Distance():
                return self._distance(part, *terms)
            case p.Closer():
                return [comparisons.closer(*terms)]
            case p.Same():
                return [" = ".join(terms)]
            case p.Distinct():
                return [", ".join(f"{a} != {b}" for a, b in combinations(terms, 2))] if len(terms) > 1 else []
            case p.Lookup():
                return self._lookup(part, terms[-1])
            case p.Compare():
                return self._compare(part)
            case _:
                assert_never(part)

    def _tested(self, test: ValueTest, stem: str) -> tuple[str, list[str]]:
        if isinstance(test, Equals | Anything):
            return quote(test.text) if isinstance(test, Equals) else "_", []
        variable = self.fresh(stem)
        return variable, [atom("accepts", self.glossary.test(test), variable)]

    def _path(self, path: p.Path, top: str, bottom: str) -> list[str]:
        name = f"{self._prefix}_{self.fresh('path')}"
        label, tests = self._tested(path.label, "Label")
        edge = [atom(self.glossary.edge(path.layer), SENTENCE, "Above", "Middle", label), *tests]
        most = min(path.least if path.most is None else path.most, comparisons.LARGEST)

        def reaches(start: str, steps: object) -> str:
            return atom(name, SENTENCE, start, "Bottom", steps)

        self.clauses.append(clause(reaches("Bottom", 0), [atom("word", SENTENCE, "Bottom")]))
        self.clauses.append(clause(reaches("Above", "Steps+1"), [reaches("Middle", "Steps"), *edge, f"Steps < {most}"]))
        if path.most is None:
            self.clauses.append(clause(reaches("Above", most), [reaches("Middle", most), *edge]))
        steps = self.fresh("Steps")
        return [atom(name, SENTENCE, top, bottom, steps), f"{steps} >= {min(path.least, comparisons.LARGEST)}"]

    def _distance(self, distance: p.Distance, left: str, right: str) -> list[str]:
        if distance.scale is None:
            return comparisons.distance(distance, left, right)
        literals: list[str] = []
        ends = [self.value(AttributeOf(node, distance.scale), literals) for node in (distance.left, distance.right)]
        return literals + comparisons.distance(distance, *(self._number("whole", end, literals) for end in ends))

    def _lookup(self, lookup: p.Lookup, row: str) -> list[str]:
        literals: list[str] = []
        keys = [(column, self.value(value, literals)) for column, value in lookup.keys]
        table = self.glossary.table(lookup.table)
        cells = [atom("cell", table, row, column + 1, term) for column, term in keys]
        return literals + (cells or [atom("cell", table, row, 1, "_")])

    def _compare(self, compare: p.Compare) -> list[str]:
        literals: list[str] = []
        sides = [self.value(side, literals) for side in (compare.left, compare.right)]
        if compare.operator not in ("=", "!="):
            self.glossary.texts.update(side.text for side in (compare.left, compare.right) if isinstance(side, Text))
            sides = [self._number("number", side, literals) for side in sides]
        return [*literals, f" {compare.operator} ".join(sides)]

    def _number(self, kind: str, text: str, literals: list[str]) -> str:
        self.glossary.numbers.add(kind)
        number = self.fresh("Number")
        literals.append(atom(kind, text, number))
        return number

    def value(self, value: Value, literals: list[str]) -> str:
        """The term for a value. The literals that bind it are added to `literals`."""
        if isinstance(value, Text):
            return quote(value.text)
        if isinstance(value, Joined):
            raise TypeError("joined texts can be written, not compared")
        term = self.fresh("Value")
        match value:
            case Derived():
                if isinstance(value.source, Text):
                    self.glossary.texts.add(value.source.text)
                source = self.value(value.source, literals)
                literals.append(atom("derived", self.glossary.function(value.function), source, term))
            case AttributeOf():
                attribute = self.glossary.attribute(value.attribute)
                literals.append(atom("attribute", SENTENCE, self.variable(value.node), attribute, term))
            case Cell():
                table = self.glossary.table(value.table)
                literals.append(atom("cell", table, self.variable(value.row), value.column + 1, term))
            case LabelOf():
                literals.append(atom("label", SENTENCE, self.variable(value.edge), term))
            case _:
                assert_never(value)
        return term


def _generated(part: p.Atom) -> tuple[str, ...]:
    """The variables that an atom's own literals bind."""
    match part:
        case p.Word():
            return (part.node,) if isinstance(part.description, Has) else ()
        case p.Distance() | p.Closer() | p.Same() | p.Distinct():
            return ()
        case p.Edge() | p.Path() | p.Compare() | p.Lookup():
            return p.variables(part)
        case _:
            assert_never(part)


def _undescribed(condition: p.Condition) -> list[p.Condition]:
    """The same condition with the logic of its descriptions moved out of them, one level deep."""
    if isinstance(condition, p.And) or (isinstance(condition, p.Or) and len(condition.parts) == 1):
        return [simple for part in condition.parts for simple in _undescribed(part)]
    if not isinstance(condition, p.Word) or isinstance(condition.description, Has):
        return [condition]
    node, description = condition.node, condition.description

    def words(parts: Iterable[Description]) -> tuple[p.Condition, ...]:
        return tuple(p.Word(node, part) for part in parts)

    match description:
        case AllOf():
            return [p.Word(node), *_undescribed(p.And(words(description.parts)))]
        case AnyOf():
            return [p.Word(node), *_undescribed(p.Or(words(description.parts)))]
        case Unlike():
            return [p.Word(node), p.Not(p.Word(node, description.part))]
        case _:
            assert_never(description)
