"""Sentences as facts that say what they mean, with the outcome of each regex on each value that it meets.

ASP has no regexes, fractions or string functions, so their results are tabulated: that is what lets plain clingo
run any rule.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from sgp_asp.asp.comparisons import number_key, whole_number
from sgp_asp.asp.text import quote
from sgp_asp.graphs.graph import BASIC, Graph
from sgp_asp.ir.descriptions import ValueTest
from sgp_asp.ir.values import Table, TextFunction

Named = TypeVar("Named", bound=Hashable)

_LONGEST_NAME = 120

_TABLES_HEADER = """\
% cell(Table, Row, Column, Value)     A table of the rule file.
% accepts(Test, Value)                The value passes a regex or another test that clingo cannot make.
% derived(Function, Text, Result)     A group of a regex, another case, or the parts of a text, cut by tabs.
% joined((Part, ...), Whole)          Texts end to end.
% number(Text, Key), whole(Text, N)   The text is a number. Keys sort as the numbers do.
% tried(Table, Source), met(Source, Value)
%                                     The values that a table was made for. Of any other, it says nothing."""


class ValueSource(NamedTuple):
    """Where the values that a table is asked about come from, and the functions that they have gone through."""

    origin: str
    functions: tuple[TextFunction, ...] = ()


LABELS, CONSTANTS, JOINED = (
    ValueSource("the labels"),
    ValueSource("the texts of the rules"),
    ValueSource("the joined texts"),
)


def cells_of(table: Table, column: int) -> ValueSource:
    return ValueSource(f"column {column + 1} of {table.name}")


class Glossary:
    """What some clauses mention. Each method notes one thing and gives the term or predicate that stands for it."""

    def __init__(self) -> None:
        self.attributes: dict[str, None] = {}
        self.layers: dict[tuple[str, bool], str] = {}
        self.tests: dict[ValueTest, str] = {}
        self.functions: dict[TextFunction, str] = {}
        self.tables: dict[Table, str] = {}
        self.texts: set[str] = set()
        self.sources: defaultdict[str, dict[ValueSource, None]] = defaultdict(dict)
        """By the term of a test or function, or `number` or `whole`: what it is asked about."""
        self._taken: set[str] = set()

    def attribute(self, name: str) -> str:
        self.attributes[name] = None
        return quote(name)

    def edge(self, layer: str, named: bool = False) -> str:
        predicate = "edge" if layer == BASIC else f"{re.sub('[^a-z]', '_', layer.lower())}_edge"
        return self.layers.setdefault((layer, named), predicate)

    def test(self, test: ValueTest, source: ValueSource) -> str:
        return self.asked(self._name(self.tests, test, str(test)), source)

    def function(self, function: TextFunction, source: ValueSource) -> str:
        return self.asked(self._name(self.functions, function, str(function)), source)

    def asked(self, term: str, source: ValueSource) -> str:
        self.sources[term][source] = None
        return term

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
        self._origins = {source.origin for sources in glossary.sources.values() for source in sources}
        self._values: defaultdict[str, set[str]] = defaultdict(set, {CONSTANTS.origin: glossary.texts})
        self._joined: set[tuple[str, ...]] = set()
        for table in glossary.tables:
            for row in table.rows:
                for column, text in enumerate(row):
                    self._values[cells_of(table, column).origin].add(text)

    def sentence(self, number: int, graph: Graph) -> Iterator[str]:
        self.note(graph)
        yield f"sentence({number})."
        columns = [(quote(name), graph.column(name)) for name in self._glossary.attributes]
        for node in graph.nodes():
            values = [(name, value) for name, column in columns if (value := column[node]) is not None]
            attributes = (f"attribute({number},{node},{name},{quote(value)})." for name, value in values)
            yield " ".join((f"word({number},{node}).", *attributes))
        for (layer, named), predicate in self._glossary.layers.items():
            for index, (head, dependent, label) in enumerate(graph.edges(layer)):
                edge = f"{predicate}({number},{head},{dependent},{quote(label)}"
                # `label` serves all layers, so only one of them can go by bare numbers.
                name = index if layer == BASIC else f"({quote(layer)},{index})"
                yield f"{edge},{name}). label({number},{name},{quote(label)})." if named else f"{edge})."

    def note(self, graph: Graph) -> None:
        """Let the tables cover the values of a sentence."""
        for name in self._origins.intersection(self._glossary.attributes):
            column = graph.column(name)
            self._values[name].update(value for node in graph.nodes() if (value := column[node]) is not None)
        for layer, _ in self._glossary.layers if LABELS.origin in self._origins else ():
            self._values[LABELS.origin].update(label for _, _, label in graph.edges(layer))

    def note_joined(self, parts: Sequence[str]) -> None:
        self._joined.add(tuple(parts))
        self._values[JOINED.origin].add("".join(parts))

    def tables(self) -> Iterator[str]:
        glossary = self._glossary
        yield _TABLES_HEADER
        for table, name in glossary.tables.items():
            for index, row in enumerate(table.rows):
                yield " ".join(f"cell({name},{index},{column},{quote(text)})." for column, text in enumerate(row, 1))
        for test, name in glossary.tests.items():
            yield from (f"accepts({name},{quote(text)})." for text in self._asked(name) if test.accepts(text))
        for function, name in glossary.functions.items():
            results = ((text, function.apply(text)) for text in self._asked(name))
            yield from (f"derived({name},{quote(text)},{quote(to)})." for text, to in results if to is not None)
        for parts in sorted(self._joined):
            yield f"joined({tuple_term(list(map(quote, parts)))},{quote(''.join(parts))})."
        for text in self._asked("whole"):
            yield from [] if (number := whole_number(text)) is None else [f"whole({quote(text)},{number})."]
        for text in self._asked("number"):
            yield from [] if (key := number_key(text)) is None else [f"number({quote(text)},{quote(key)})."]
        yield from self._coverage()

    def _coverage(self) -> Iterator[str]:
        names: dict[ValueSource, str] = {}
        for term, sources in self._glossary.sources.items():
            for source in sources:
                functions = (self._glossary.functions[function] for function in source.functions)
                names[source] = (
                    tuple_term([quote(source.origin), *functions]) if source.functions else quote(source.origin)
                )
                yield f"tried({term},{names[source]})."
        for source, name in names.items():
            yield from (f"met({name},{quote(text)})." for text in sorted(self._of(source)))

    def _asked(self, term: str) -> list[str]:
        return sorted({text for source in self._glossary.sources.get(term, ()) for text in self._of(source)})

    def _of(self, source: ValueSource) -> set[str]:
        texts = self._values[source.origin]
        for function in source.functions:
            texts = {result for text in texts if (result := function.apply(text)) is not None}
        return texts


def tuple_term(terms: Sequence[str]) -> str:
    return f"({', '.join(terms)}{',' * (len(terms) == 1)})"


DECLARATIONS = (
    "#defined sentence/1. #defined word/2. #defined attribute/4. #defined edge/4. #defined edge/5. #defined label/3.\n"
    "#defined enhanced_edge/4. #defined enhanced_edge/5.\n"
    "#defined accepts/2. #defined derived/3. #defined cell/4. #defined number/2. #defined whole/2.\n"
)
"""Keeps clingo from remarking on kinds of fact that an input happens not to have."""
