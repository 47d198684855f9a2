"""A pattern as ASP that a person can hold against the rule: one clause, with every tag and label spelled out.

It reads the facts of `asp.readable.facts`, and shares nothing with `asp.matcher` but the meaning.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import partial
from itertools import combinations
from typing import assert_never

from sgp_asp.asp import comparisons
from sgp_asp.asp.readable.facts import CONSTANTS, JOINED, LABELS, Glossary, ValueSource, cells_of, tuple_term
from sgp_asp.asp.readable.names import Names
from sgp_asp.asp.text import quote
from sgp_asp.ir import patterns as p
from sgp_asp.ir.descriptions import AllOf, AnyOf, Anything, Description, Equals, Except, Has, OneOf, Unlike, ValueTest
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
    """The clauses of one pattern. Its helper predicates start with `prefix`, and it enters its tests in `glossary`."""

    def __init__(self, prefix: str, glossary: Glossary) -> None:
        self.clauses: list[str] = []
        self.glossary = glossary
        self.names = Names(prefix)
        self.variable = self.names.variable

    def body(
        self, conditions: Sequence[p.Condition], results: Sequence[str], given: Collection[str] = (), start: str = ""
    ) -> tuple[list[str], list[str]]:
        """The literals that say the conditions hold, and the term for each of `results`.

        The literal `start` comes first, and binds the variables that are `given`.
        """
        self.names.learn(conditions)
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
            literals.append(self._helper(branches, bound, new, literals))
            bound |= dict.fromkeys(new)
        context = list(literals)
        literals += [f"not {self._negated(no.part, bound, context)}" for no in scope.negations]
        return literals, [self.variable(name) if name in bound else UNBOUND for name in results]

    def _negated(self, part: p.Condition, bound: Collection[str], context: list[str]) -> str:
        match part:
            case p.Word(node, Has(_, Equals() | Anything())) if node in bound:
                return self._atom(part)[0]
            case _:
                return self._helper([part], bound, [], context)

    def _helper(
        self, branches: Sequence[p.Condition], bound: Collection[str], new: list[str], context: list[str]
    ) -> str:
        """A predicate that holds where one of the branches does, given the rest of the clause as `context`."""
        name = self.names.predicate(self.names.meaning(branches))
        shared = [variable for variable in mentioned(*branches) if variable in bound]
        terms = [SENTENCE, *map(self.variable, shared)]
        start = atom(self.names.unique(f"{name}_is_asked"), *terms)
        self.clauses.append(clause(start, context))
        for branch in branches:
            literals, results = self.body([branch], new, shared, start)
            self.clauses.append(clause(atom(name, *terms, *results), literals))
        return atom(name, *terms, *map(self.variable, new))

    def _atom(self, part: p.Atom) -> list[str]:
        terms = [self.variable(name) for name in p.variables(part)]
        match part:
            case p.Word(_, Has(attribute, test)):
                value, tests = self._tested(test, self._attribute_of(part.node, attribute), ValueSource(attribute))
                return [atom("attribute", SENTENCE, terms[0], self.glossary.attribute(attribute), value), *tests]
            case p.Word():
                return []
            case p.Edge():
                label, tests = self._tested(part.label, f"label_of_{self.names.role(part.dependent)}", LABELS)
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

    def _attribute_of(self, node: str, attribute: str) -> str:
        return f"{attribute.rpartition('.')[2]}_of_{self.names.role(node)}"

    def _tested(self, test: ValueTest, meaning: str, source: ValueSource) -> tuple[str, list[str]]:
        """A term for the value, and the literals that test it. Only what clingo cannot test goes to a table."""
        if isinstance(test, Equals | Anything):
            return quote(test.text) if isinstance(test, Equals) else "_", []
        variable = self.names.fresh(meaning)
        sign, inner = ("not ", test.test) if isinstance(test, Except) else ("", test)
        if isinstance(inner, Equals):
            return variable, [f"{variable} != {quote(inner.text)}"]
        if isinstance(inner, OneOf) and inner.texts:
            choice = self.names.predicate(f"choice_of_{meaning}")
            self.clauses.append(_listed(choice, inner.texts))
            return variable, [sign + atom(choice, variable)]
        return variable, [atom("accepts", self.glossary.test(test, source), variable)]

    def _path(self, path: p.Path, top: str, bottom: str) -> list[str]:
        name = self.names.predicate(f"path_from_{self.names.role(path.top)}_to_{self.names.role(path.bottom)}")
        label, tests = self._tested(path.label, "label_on_the_path", LABELS)
        edge = [atom(self.glossary.edge(path.layer), SENTENCE, "Above", "Middle", label), *tests]
        most = min(path.least if path.most is None else path.most, comparisons.LARGEST)

        def reaches(start: str, steps: object) -> str:
            return atom(name, SENTENCE, start, "Bottom", steps)

        self.clauses.append(clause(reaches("Bottom", 0), [atom("word", SENTENCE, "Bottom")]))
        if most:
            step = [reaches("Middle", "Steps"), *edge, f"Steps < {most}"]
            self.clauses.append(clause(reaches("Above", "Steps+1"), step))
        if path.most is None:
            self.clauses.append(clause(reaches("Above", most), [reaches("Middle", most), *edge]))
        if not path.least:
            return [atom(name, SENTENCE, top, bottom, "_")]
        steps = self.names.fresh(f"steps_to_{self.names.role(path.bottom)}")
        return [atom(name, SENTENCE, top, bottom, steps), f"{steps} >= {min(path.least, comparisons.LARGEST)}"]

    def _distance(self, distance: p.Distance, left: str, right: str) -> list[str]:
        if distance.scale is None:
            return comparisons.distance(distance, left, right)
        literals: list[str] = []
        ends = [AttributeOf(node, distance.scale) for node in (distance.left, distance.right)]
        numbers = [self._number("whole", end, literals) for end in ends]
        return literals + comparisons.distance(distance, *numbers)

    def _lookup(self, lookup: p.Lookup, row: str) -> list[str]:
        literals: list[str] = []
        keys = [(column, self.value(value, literals)) for column, value in lookup.keys]
        table = self.glossary.table(lookup.table)
        cells = [atom("cell", table, row, column + 1, term) for column, term in keys]
        return literals + (cells or [atom("cell", table, row, 1, "_")])

    def _compare(self, compare: p.Compare) -> list[str]:
        literals: list[str] = []
        term = self.value if compare.operator in ("=", "!=") else partial(self._number, "number")
        sides = [term(side, literals) for side in (compare.left, compare.right)]
        return [*literals, f" {compare.operator} ".join(sides)]

    def _number(self, kind: str, value: Value, literals: list[str]) -> str:
        text, number = self.value(value, literals), self.names.fresh(f"{self.meaning(value)}_as_number")
        literals.append(atom(self.glossary.asked(kind, self._source(value)), text, number))
        return number

    def value(self, value: Value, literals: list[str]) -> str:
        """The term for a value. The literals that bind it are added to `literals`."""
        match value:
            case Text():
                return quote(value.text)
            case Joined():
                predicate, key = "joined", [tuple_term([self.value(part, literals) for part in value.parts])]
            case Derived():
                text = self.value(value.source, literals)
                predicate, key = "derived", [self.glossary.function(value.function, self._source(value.source)), text]
            case AttributeOf():
                name = self.glossary.attribute(value.attribute)
                predicate, key = "attribute", [SENTENCE, self.variable(value.node), name]
            case Cell():
                table = self.glossary.table(value.table)
                predicate, key = "cell", [table, self.variable(value.row), str(value.column + 1)]
            case LabelOf():
                predicate, key = "label", [SENTENCE, self.variable(value.edge)]
            case _:
                assert_never(value)
        term = self.names.fresh(self.meaning(value))
        literals.append(atom(predicate, *key, term))
        return term

    def meaning(self, value: Value) -> str:
        match value:
            case Text():
                return value.text
            case Joined():
                return "joined_text"
            case Derived():
                return f"{type(value.function).__name__}_from_{self.meaning(value.source)}"
            case AttributeOf():
                return self._attribute_of(value.node, value.attribute)
            case Cell():
                named = value.table.columns[value.column : value.column + 1]
                return f"{''.join(named) or 'cell'}_in_{value.table.name}"
            case LabelOf():
                return f"label_of_{self.names.role(value.edge)}"
            case _:
                assert_never(value)

    def _source(self, value: Value) -> ValueSource:
        match value:
            case Text():
                self.glossary.texts.add(value.text)
                return CONSTANTS
            case Joined():
                return JOINED
            case Derived():
                origin, functions = self._source(value.source)
                return ValueSource(origin, (*functions, value.function))
            case AttributeOf():
                return ValueSource(value.attribute)
            case Cell():
                return cells_of(value.table, value.column)
            case LabelOf():
                return LABELS
            case _:
                assert_never(value)


def _listed(predicate: str, texts: Collection[str]) -> str:
    """A fact for each text, eight to a line."""
    quoted = [quote(text) for text in sorted(texts)]
    return "".join(f"{predicate}({'; '.join(quoted[at : at + 8])}).\n" for at in range(0, len(quoted), 8))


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
