"""The tests, values and tables of some patterns, as facts with enough values to decide them.

An attribute can hold any text, but texts that pass the same tests behave alike, so a few can stand in for all.
For the tests `NOUN` and `/N.*/` on UPOS these are the options "NOUN", "N" (which passes one) and "a" (neither).
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, permutations
from math import isfinite
from typing import NamedTuple, assert_never

from sgp_asp.asp.text import quote
from sgp_asp.ir.claims import COMMENT
from sgp_asp.ir.descriptions import Anything, Matches, ValueTest
from sgp_asp.ir.values import (
    AttributeOf,
    Cell,
    Derived,
    Group,
    InCase,
    Joined,
    LabelOf,
    Parts,
    Reading,
    Table,
    Text,
    Value,
    evaluate,
    readings,
)
from sgp_asp.proofs.prover.edge_labels import ENHANCED_LABEL
from sgp_asp.proofs.values.automata import automaton
from sgp_asp.proofs.values.domains import ALWAYS_PRESENT, Domain, blanks, core, domain, listed, spelling
from sgp_asp.proofs.values.languages import Signature
from sgp_asp.proofs.values.letter_case import originals
from sgp_asp.treebank.items import item

MOST_WORDS = 24
"""No witness is longer."""

_USUAL = {"form": "w", "after": " ", "is_mwt": "false", "is_first_mwt": "false"}
_SEEDS = {"deprel": {"dep", "root"}, ENHANCED_LABEL: {"dep"}, "id": set(map(str, range(MOST_WORDS + 1)))}
_OF_TOKENS = ("is_mwt", "is_first_mwt", "mwt_text")
_OF_EITHER_CASE = (Matches("[a-z].*"), Matches(".*[A-Z]"))  # so that a change of case has something to change
_COPIES_UNDER_A_FUNCTION = 16
_MOST_ORIGINALS = 50
_HOLE = AttributeOf("", "")

Source = str | tuple[Table, int]
"""Where a text comes from: an attribute or a column of a table."""


@dataclass(eq=False)
class _Sort:
    """Attributes whose values are compared with one another, and so need the same stand-ins."""

    attributes: set[str] = field(default_factory=set)
    tests: set[ValueTest] = field(default_factory=set)
    literals: set[str] = field(default_factory=set)
    functions: set[tuple[Value, Source]] = field(default_factory=set)
    read: bool = False

    def absorb(self, other: "_Sort") -> None:
        self.attributes |= other.attributes
        self.tests |= other.tests
        self.literals |= other.literals
        self.functions |= other.functions
        self.read |= other.read


class _CaseChange(NamedTuple):
    """A value such as `${w.form|lower}`, the regexes that test its `source`, and the `texts` it is compared with."""

    function: Value
    change: InCase
    source: str
    tests: list[Matches]
    texts: list[str]

    def _originals(self, text: str) -> dict[Signature, str]:
        return originals(self.change, text, tuple(automaton(test.pattern, test.whole) for test in self.tests))

    def _signature(self, text: str) -> Signature:
        return tuple(test.accepts(text) for test in self.tests)

    def further_originals(self) -> Iterator[str]:
        """Spellings that a witness may need, such as `Is` where `is` is in a table and a regex asks for a capital."""
        further = (
            original
            for text in (self.texts if self.tests else ())
            for signature, original in self._originals(text).items()
            if signature != self._signature(text)
        )
        return islice(further, _MOST_ORIGINALS)

    def facts(self, number: int, stand_ins: frozenset[str]) -> Iterator[str]:
        """Stand-ins that pass the same regexes form a group. No text of the group for `[0-9]+` can become `is`."""
        head = f"{number},{quote(self.source)}"
        groups: dict[Signature, int] = {}
        for value in sorted(stand_ins):
            yield f"in_group({head},{quote(value)},{groups.setdefault(self._signature(value), len(groups))})."
        for signature, group in groups.items():
            never = (text for text in self.texts if signature not in self._originals(text))
            yield from (f"never_gives({head},{group},{quote(text)})." for text in never)


class ValueFacts:
    """Numbers what conditions mention, and notes what is compared with what."""

    def __init__(self) -> None:
        self.doubts: list[str] = []
        """What in the patterns may keep a question from being decided."""
        self._sorts: dict[Hashable, _Sort] = {}
        self._tests: dict[tuple[str, ValueTest], int] = {}
        self._functions: dict[Value, int] = {}
        self._applied: dict[tuple[Value, Source], None] = {}
        self._columns: dict[Table, set[int]] = {}
        self._numeric = False

    def _sort(self, key: Hashable) -> _Sort:
        return self._sorts.setdefault(key, _Sort())

    def _merge(self, one: Hashable, other: Hashable) -> None:
        kept, gone = self._sort(one), self._sort(other)
        if kept is not gone:
            kept.absorb(gone)
            self._sorts = {key: kept if sort is gone else sort for key, sort in self._sorts.items()}

    def uses(self, attribute: str) -> bool:
        return attribute in self._sorts

    def attribute(self, name: str) -> str:
        related: tuple[str, ...] = ("id", "head") if name in ("id", "head") else (name,)
        for attribute in _OF_TOKENS if name in _OF_TOKENS else related:
            sort = self._sort(attribute)
            sort.attributes.add(attribute)
            sort.literals |= _SEEDS.get(attribute, {_USUAL[attribute]} if attribute in _USUAL else set())
        if name in ("id", "head"):
            self._merge("id", "head")
            self._sort(name).read = True
        elif name.startswith(f"{ENHANCED_LABEL} "):
            self.attribute(ENHANCED_LABEL)
            self._merge(ENHANCED_LABEL, name)
        return quote(name)

    def enhanced_test(self, test: ValueTest) -> int | str:
        self.attribute(ENHANCED_LABEL)
        return "any" if isinstance(test, Anything) else self.test(ENHANCED_LABEL, test)

    def test(self, attribute: str, test: ValueTest) -> int:
        self.attribute(attribute)
        self._sort(attribute).tests.add(test)
        return self._tests.setdefault((attribute, test), len(self._tests))

    def table(self, table: Table) -> int:
        self._columns.setdefault(table, set())
        return list(self._columns).index(table)

    def term(self, value: Value | None, indexes: dict[str, int], against: Hashable) -> str:
        """A value as a term over numbered variables. Values with the same `against` may be compared."""
        if value is None:
            return "nothing"
        read = list(dict.fromkeys(readings(value)))
        if not read:
            text = evaluate(value, lambda _: None)
            self._sort(against).literals.update([] if text is None else [text])
            return "nothing" if text is None else f"text({quote(text)})"
        terms = [self._reading(reading, indexes, against) for reading in read]
        if isinstance(value, AttributeOf | Cell):
            return terms[0][0]
        function = _abstracted(value, read)
        number = self._functions.setdefault(function, len(self._functions))
        if len(terms) > 1:
            self.doubts.append("a value is joined from several others")
            joined = "nothing"
            for term, _ in terms:
                joined = f"joined({number},{term},{joined})"
            return joined
        term, source = terms[0]
        self._apply(function, source, against)
        return f"derived({number},{self._source(source)},{term})"

    def compare_as_numbers(self, against: Hashable) -> None:
        self._numeric = True
        sort = self._sort(against)
        bounds = [number for text in sort.literals if (number := _number(text)) is not None]
        sort.literals |= {str(int(bound) + step) for bound in (2, *bounds) for step in (-1, 0, 1)}
        self.doubts.append("values are compared as numbers")

    def _reading(self, reading: Reading, indexes: dict[str, int], against: Hashable) -> tuple[str, Source]:
        match reading:
            case AttributeOf(node, attribute):
                name = self.attribute(attribute)
                self._merge(against, attribute)
                self._sort(against).read = True
                return f"attribute({indexes[node]},{name})", attribute
            case Cell(row, table, column):
                self._columns.setdefault(table, set()).add(column)
                self._sort(against).literals.update(cells[column] for cells in table.rows)
                return f"cell({indexes[row]},{column})", (table, column)
            case LabelOf():
                raise ValueError("`edge_labels` must first turn the labels of edges into attributes")
            case _:
                assert_never(reading)

    def _apply(self, function: Value, source: Source, against: Hashable) -> None:
        self._applied[function, source] = None
        self._sort(against).functions.add((function, source))
        if isinstance(source, str):
            self._sort(source).tests.update(_guards(function) or ())
            if isinstance(function, Derived) and isinstance(function.function, Parts):
                self._offer_parts(self._sort(source), function.function)
            if isinstance(function, Derived) and isinstance(function.function, InCase):
                self._sort(source).tests.update(_OF_EITHER_CASE)
            self.doubts.append(f"a value is computed from a word's {source}")

    def _offer_parts(self, sort: _Sort, parts: Parts) -> None:
        """Adds texts that can be cut, so that a witness can have one."""
        texts = (f"a{joint}b" for joint in (parts.separator.replace("\\", ""), *parts.separator, *" -'1A"))
        sort.literals.update(islice(filter(parts.apply, texts), 1))
        if "(?" not in parts.separator and not automaton(inside := f".+(?:{parts.separator}).+").doubt:
            sort.tests.add(Matches(inside))

    def _source(self, source: Source) -> str:
        return quote(source) if isinstance(source, str) else f"({self.table(source[0])},{source[1]})"

    def rows(self, table: Table) -> list[int]:
        """The first of each group of rows that agree in the columns that are used."""
        columns = sorted(self._columns[table])
        firsts: dict[tuple[str, ...], int] = {}
        for index, row in enumerate(table.rows):
            firsts.setdefault(tuple(row[column] for column in columns), index)
        return list(firsts.values())

    def row_count(self) -> int:
        return sum(len(self.rows(table)) for table in self._columns)

    def facts(self, words: int) -> list[str]:
        """For a question in which so many words can be told apart."""
        domains = self._domains(words)
        # Where a test spells out a whole column, its items are values of the features too.
        for attribute in domains:
            column, _, key = attribute.partition(".")
            if key and column in domains:
                items = (item(text, key) for text in domains[column].values if text not in domains[column].stand_ins)
                self._sort(attribute).literals.update(text for text in items if text is not None)
        for case_change in self._case_changes(domains):
            self._sort(case_change.source).literals.update(case_change.further_originals())
        domains = self._domains(words)
        options = {name: [value for value in found.values if _can_be(name, value)] for name, found in domains.items()}
        self.doubts[:0] = sorted({found.doubts[test] for found in domains.values() for test, _ in found.unsure})
        facts = [*self._attribute_facts(domains, options), *self._table_facts()]
        texts = {text for values in options.values() for text in values}
        for function, source in self._applied:
            values = options[source] if isinstance(source, str) else _column(*source)
            images = {value: image for value in values if (image := _image(function, value)) is not None}
            texts.update(images.values())
            head = f"{self._functions[function]},{self._source(source)}"
            facts += [f"image({head},{quote(value)},{quote(image)})." for value, image in images.items()]
            guards = _guards(function)
            if isinstance(source, str) and guards is not None and not domains[source].doubts.keys() & guards:
                facts.append(f"steady({head}).")
        for case_change in self._case_changes(domains):
            facts += case_change.facts(self._functions[case_change.function], domains[case_change.source].stand_ins)
        if self._numeric:
            facts += _number_facts(texts.union(*(sort.literals for sort in self._sorts.values())))
        return facts

    def _case_changes(self, domains: dict[str, Domain]) -> Iterator["_CaseChange"]:
        for function, source in self._applied:
            if not (isinstance(source, str) and isinstance(function, Derived)):
                continue
            if isinstance(function.function, InCase) and isinstance(function.source, AttributeOf):
                sort = self._sort(source)
                tests = {core(test) for test in sort.tests}.difference(_OF_EITHER_CASE, domains[source].doubts)
                patterns = [test for test in tests if isinstance(test, Matches) and listed(test) is None]
                texts = sorted(sort.literals)
                yield _CaseChange(function, function.function, source, sorted(patterns, key=repr), texts)

    def _domains(self, words: int) -> dict[str, Domain]:
        domains: dict[str, Domain] = {}
        for sort in dict.fromkeys(self._sorts.values()):
            if sort.attributes:
                domains |= dict.fromkeys(sorted(sort.attributes), _domain(sort, words))
        return domains

    def _attribute_facts(self, domains: dict[str, Domain], options: dict[str, list[str]]) -> Iterator[str]:
        for attribute, values in options.items():
            name, stand_ins = quote(attribute), domains[attribute].stand_ins
            option = "enhanced_label(" if attribute == ENHANCED_LABEL else f"option({name},"
            yield from (f"{option}{quote(value)})." for value in values)
            if attribute.startswith(COMMENT):
                yield f"comment({name})."
            yield from (f"stand_in({name},{quote(value)})." for value in values if value in stand_ins)
            if attribute in ALWAYS_PRESENT:
                yield f"required({name})."
            if attribute in _USUAL:
                yield f"usual({name},{quote(_USUAL[attribute])})."
            column, _, key = attribute.partition(".")
            if key and column in options:
                yield f"keyed({quote(column)},{name})."
                for text in options[column]:
                    if (found := item(text, key)) is not None:
                        yield f"item_of({quote(column)},{quote(text)},{name},{quote(found)})."
        for (attribute, test), number in self._tests.items():
            for value in options[attribute]:
                if test.accepts(value):
                    yield f"accepts({quote(attribute)},{number},{quote(value)})."
                if (test, value) in domains[attribute].unsure:
                    yield f"unsure({quote(attribute)},{number},{quote(value)})."
        if "id" in options:
            yield from (f'numeral({number},"{number}").' for number in range(1, MOST_WORDS + 1))

    def _table_facts(self) -> Iterator[str]:
        for number, (table, columns) in enumerate(self._columns.items()):
            for index in self.rows(table):
                row, cells = f"row({number},{index})", table.rows[index]
                yield f"row({number},{row})."
                yield from (f"cell({row},{column},{quote(cells[column])})." for column in sorted(columns))
            for column, other in permutations(sorted(columns), 2):
                results: dict[str, set[str]] = {}
                for cells in table.rows:
                    results.setdefault(cells[column], set()).add(cells[other])
                for text, (result, *more) in results.items():
                    if not more:
                        yield f"determines({number},{column},{quote(text)},{other},{quote(result)})."


def _domain(sort: _Sort, words: int) -> Domain:
    """Values that are read, and not just tested, need a stand-in of their own for every word."""
    copies = words * len(sort.attributes) if sort.read else 1
    if sort.functions:
        copies = max(copies, _COPIES_UNDER_A_FUNCTION)
    tests, spellings = frozenset(sort.tests), frozenset(map(spelling, sort.attributes))
    return domain(tests, spellings, frozenset(sort.literals.union(*map(blanks, sort.attributes))), copies)


def _can_be(attribute: str, value: str) -> bool:
    return Matches(spelling(attribute)).accepts(value) and not {"\t", "\r"} & set(value)


def _column(table: Table, column: int) -> list[str]:
    return sorted({row[column] for row in table.rows})


def _abstracted(value: Value, read: list[Reading]) -> Value:
    """The value as a function: what it reads is replaced by numbered holes."""
    match value:
        case Text():
            return value
        case Derived():
            return replace(value, source=_abstracted(value.source, read))
        case Joined(parts):
            return Joined(tuple(_abstracted(part, read) for part in parts))
        case AttributeOf() | LabelOf() | Cell():
            return replace(_HOLE, node=str(read.index(value)))
        case _:
            assert_never(value)


def _image(function: Value, text: str) -> str | None:
    return evaluate(function, lambda _: text)


def _guards(function: Value) -> set[ValueTest] | None:
    """The tests that a text must pass for the function to have a result, if that is all it takes."""
    if isinstance(function, Joined):
        parts = [_guards(part) for part in function.parts]
        return None if None in parts else {test for part in parts for test in part or ()}
    if not isinstance(function, Derived):
        return set()
    if isinstance(function.function, InCase):
        return _guards(function.source)
    if isinstance(function.function, Group) and isinstance(function.source, AttributeOf):
        return {Matches(function.function.pattern, function.function.whole, span=function.function.span)}
    return None


def _number(text: str) -> float | None:
    try:
        return float(text) if isfinite(float(text)) else None
    except ValueError:
        return None


def _number_facts(texts: set[str]) -> list[str]:
    numbers = {text: number for text in sorted(texts) if (number := _number(text)) is not None}
    ranks = {number: rank for rank, number in enumerate(sorted(set(numbers.values())))}
    return [f"number({quote(text)},{ranks[number]})." for text, number in numbers.items()]
