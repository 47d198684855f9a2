"""Sentences as facts that say what they mean, with the outcome of each regex on each value that occurs.

ASP has no regexes, fractions or string functions, so their results are tabulated: that is what lets plain clingo
run any rule.
"""

import re
from collections.abc import Hashable, Iterable, Iterator
from typing import TypeVar

from sgp_asp.asp.comparisons import number_key, whole_number
from sgp_asp.asp.text import quote
from sgp_asp.graphs.graph import BASIC, Graph
from sgp_asp.ir.descriptions import ValueTest
from sgp_asp.ir.values import Table, TextFunction

Named = TypeVar("Named", bound=Hashable)

_LONGEST_NAME = 120


class Glossary:
    """What some clauses mention. Each method notes one thing and gives the term or predicate that stands for it."""

    def __init__(self) -> None:
        self.attributes: dict[str, None] = {}
        self.layers: dict[tuple[str, bool], str] = {}
        self.tests: dict[ValueTest, str] = {}
        self.functions: dict[TextFunction, str] = {}
        self.tables: dict[Table, str] = {}
        self.numbers: set[str] = set()
        self.texts: set[str] = set()
        self._taken: set[str] = set()

    def attribute(self, name: str) -> str:
        self.attributes[name] = None
        return quote(name)

    def edge(self, layer: str, named: bool = False) -> str:
        predicate = "edge" if layer == BASIC else f"{re.sub('[^a-z]', '_', layer.lower())}_edge"
        return self.layers.setdefault((layer, named), predicate)

    def test(self, test: ValueTest) -> str:
        return self._name(self.tests, test, str(test))

    def function(self, function: TextFunction) -> str:
        return self._name(self.functions, function, str(function))

    def table(self, table: Table) -> str:
        return self._name(self.tables, table, table.name)

    def _name(self, names: dict[Named, str], thing: Named, spelling: str) -> str:
        if thing not in names:
            name = spelling[:_LONGEST_NAME]
            while name in self._taken:
                name = f"{name} #{len(self._taken)}"
            self._taken.add(name)
            names[thing] = quote(name)
        return names[thing]


class PlainFacts:
    """Writes the facts of sentence after sentence, and then the tables for all the values that it has met."""

    def __init__(self, glossary: Glossary) -> None:
        self._glossary = glossary
        self.values = set(glossary.texts)

    def sentence(self, number: int, graph: Graph) -> Iterator[str]:
        yield f"sentence({number})."
        columns = [(quote(name), graph.column(name)) for name in self._glossary.attributes]
        for node in graph.nodes():
            values = [(name, value) for name, column in columns if (value := column[node]) is not None]
            self.values.update(value for _, value in values)
            attributes = (f"attribute({number},{node},{name},{quote(value)})." for name, value in values)
            yield " ".join((f"word({number},{node}).", *attributes))
        for (layer, named), predicate in self._glossary.layers.items():
            for index, (head, dependent, label) in enumerate(graph.edges(layer)):
                self.values.add(label)
                edge = f"{predicate}({number},{head},{dependent},{quote(label)}"
                # `label` serves all layers, so only one of them can go by bare numbers.
                name = index if layer == BASIC else f"({quote(layer)},{index})"
                yield f"{edge},{name}). label({number},{name},{quote(label)})." if named else f"{edge})."

    def tables(self) -> Iterator[str]:
        glossary, values = self._glossary, self.values
        for table, name in glossary.tables.items():
            for index, row in enumerate(table.rows):
                values.update(row)
                yield " ".join(f"cell({name},{index},{column},{quote(text)})." for column, text in enumerate(row, 1))
        # A function that is applied to another's result was named after it.
        for function, name in glossary.functions.items():
            for text in sorted(values):
                if (result := function.apply(text)) is not None:
                    values.add(result)
                    yield f"derived({name},{quote(text)},{quote(result)})."
        ordered = sorted(values)
        for test, name in glossary.tests.items():
            yield from (f"accepts({name},{quote(text)})." for text in ordered if test.accepts(text))
        yield from _numbers(ordered, glossary.numbers)


def _numbers(texts: Iterable[str], kinds: set[str]) -> Iterator[str]:
    for text in texts:
        if "whole" in kinds and (number := whole_number(text)) is not None:
            yield f"whole({quote(text)},{number})."
        if "number" in kinds and (key := number_key(text)) is not None:
            yield f"number({quote(text)},{quote(key)})."


DECLARATIONS = (
    "#defined sentence/1. #defined word/2. #defined attribute/4. #defined edge/4. #defined edge/5. #defined label/3.\n"
    "#defined accepts/2. #defined derived/3. #defined cell/4. #defined number/2. #defined whole/2.\n"
)
"""Keeps clingo from remarking on kinds of fact that an input happens not to have."""
