"""What the matches of simultaneous rules do, as terms of numbers in the answer set.

The rule `{}=v >prep ({}=p >pobj {}=n) => {}=v >obl ({}=n >case {}=p)` on words 1, 2 and 3 of sentence 5 derives

    found(5, 0, 1, 2, 3, does(attach(3, 1, 7), attach(2, 3, 8)))

where 0 is the rule's pattern, and 7 and 8 are the numbers of the texts `obl` and `case`. clingo cannot join texts or
run a regex, so a text that depends on the sentence stays a term, such as `joined(9, value_of(2, 4))`, until it is
spelled out here.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Any, Literal, assert_never, get_args

from sgp_asp.asp.matcher import Blame, Matcher
from sgp_asp.asp.matcher.program import MatchArguments
from sgp_asp.asp.matcher.symbols import Numbering
from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.actions.words import FARTHEST_OFFSET
from sgp_asp.ir.claims import ABSENT, Beside, Claim, Operation, Party, WholeSentence, claims, signature, widened
from sgp_asp.ir.patterns import And, Edge, Pattern, atoms
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import AttributeOf, Cell, Derived, Joined, LabelOf, Table, Text, TextFunction, Value

Function = Literal["value_of", "label_of", "cell", "derived", "joined"]
"""
| Term                          | Is spelled as                                   |
|-------------------------------|-------------------------------------------------|
| value_of(Word, Attribute)     | the word's attribute, whose name is a text      |
| label_of(Edge, Layer)         | the label of an edge                            |
| cell(Table, Row, Column)      | a cell of a table, inside one of the next two   |
| derived(Function, Term)       | a group of a regex, or the like, of a text      |
| joined(Term, ...)             | the texts end to end                            |
"""

OPERATIONS: tuple[Operation, ...] = get_args(Operation)
Name = Operation | Function | Literal["beside"]
NAMES: tuple[Name, ...] = (*OPERATIONS, *get_args(Function), "beside")
CODES = {name: code for code, name in enumerate(NAMES)}

Term = Any
"""A number, or a function term as a list: the code of its name, and then its arguments."""

ProposingMatch = list[Term]
"""A `Match` with one more item: the list of its operations."""

_REMEMBERED_TEXTS = 16_384
_LONGEST_FIRST = sorted(NAMES, key=len, reverse=True)  # `unenhance(` ends in `enhance(`
_FIRST_NEW = 1 << 30
_SLOTS = 2 * (FARTHEST_OFFSET + 1)


def word_beside(anchor: int, offset: int) -> int:
    """The number that stands for the term `beside(anchor, offset)`. Such numbers sort as clingo sorts the terms."""
    return _FIRST_NEW + anchor * _SLOTS + _SLOTS // 2 + offset


def is_new(word: int) -> bool:
    return word >= _FIRST_NEW


def beside_of(word: int) -> tuple[int, int]:
    anchor, slot = divmod(word - _FIRST_NEW, _SLOTS)
    return anchor, slot - _SLOTS // 2


def word_term(word: int) -> str:
    return "beside({},{})".format(*beside_of(word)) if is_new(word) else str(word)


class Operations:
    """The rules of a stage, compiled. `matches` gives each match with the operations that it proposes."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self.texts = Numbering[str]()
        self.tables = Numbering[Table]()
        self.functions = Numbering[TextFunction]()
        self._patterns: list[Pattern] = []
        self._endings: list[MatchArguments] = []
        self._columns: dict[tuple[Table, int], int] = {}
        self._used: set[str] = set()
        self._alike: dict[Hashable, int] = {}
        for index, rule in enumerate(rules):
            made = claims(rule.actions)
            if self._add_like_an_earlier_rule(index, rule.pattern, made):
                continue
            self._add(index, rule.pattern, [claim for claim in made if not claim.for_each], len(rule.pattern.names))
            # A claim for each of some words has a pattern of its own, whose atoms name the same match.
            for claim in made:
                if claim.for_each:
                    self._add(index, widened(rule.pattern, claim), [claim], len(rule.pattern.names))
        self._applied: list[Callable[[str], str | None]] = [
            lru_cache(_REMEMBERED_TEXTS)(function.apply) for function in self.functions.items
        ]
        terms = {f"{name}(": f"[{CODES[name]}," for name in _LONGEST_FIRST if name in self._used}
        terms |= {"does(": "[", "nothing": "[]"} if "nothing" in self._used else {"does(": "["}
        self.has_open_terms = not self._used.isdisjoint(get_args(Function))
        self.matcher = Matcher(self._patterns, endings=self._endings, terms=terms)

    def matches(
        self, graphs: Sequence[Graph], blame: Blame = lambda *_: ("a rule", None), among: Sequence[int] = ()
    ) -> list[list[ProposingMatch]]:
        """The sorted matches in each graph."""
        found: list[list[ProposingMatch]] = self.matcher.matches(graphs, blame, among)
        if "beside" in self._used:
            for operation in (operation for matches in found for match in matches for operation in match[-1]):
                operation[1:] = map(_with_numbered_slot, operation[1:])
        return list(map(_one_for_each_match, found)) if "carry" in self._used else found

    def _add_like_an_earlier_rule(self, index: int, pattern: Pattern, made: Sequence[Claim]) -> bool:
        """Thousands of rules can differ only in the tags and labels that they write, and need only one template."""
        texts = [claim.value.text or ABSENT for claim in made if type(claim.value) is Text and not claim.attribute]
        if len(texts) < len(made):
            return False
        shape = pattern.names, *[claim[:2] for claim in made]
        first = self._alike.setdefault(shape, len(self._endings))
        if first == len(self._endings) or len(self._endings[first].constants) != len(texts) + 1:
            return False
        template, _, arity = self._endings[first]
        self._patterns.append(pattern)
        self._endings.append(MatchArguments(template, (index, *map(self.texts, texts)), arity))
        return True

    def _add(self, index: int, pattern: Pattern, made: Sequence[Claim], names: int) -> None:
        writer = _TermWriter(self, pattern, index)
        operations = ",".join(map(writer.operation, made))
        words = "".join(f"{{{slot}}}," for slot in range(names))
        template = f"{{k[0]}},{words}{f'does({operations})' if made else 'nothing'}"
        self._used.update(writer.used if made else ["nothing"])
        self._patterns.append(pattern)
        self._endings.append(MatchArguments(template, tuple(writer.constants), names + 2))

    def first_text(self, table: Table, column: int) -> int:
        """The texts of a column are numbered on from this one. Before it is that for a row that is unbound, -1."""
        if (table, column) not in self._columns:
            self._columns[table, column] = len(self.texts.items) + 1
            self.texts.items += [ABSENT, *(row[column] or ABSENT for row in table.rows)]
        return self._columns[table, column]

    def spell(self, graph: Graph, term: Term) -> str:
        """The text of a term, or `_` if it is empty or something that it needs is missing."""
        return self._text(graph, term) or ABSENT

    def _text(self, graph: Graph, term: Term) -> str | None:
        if type(term) is int:
            return self.texts.items[term]
        name = NAMES[term[0]]
        if name == "value_of":
            return graph.column(self.texts.items[term[2]])[term[1]] if term[1] >= 0 else None
        if name == "cell":
            return self.tables.items[term[1]].rows[term[2]][term[3]] if term[2] >= 0 else None
        if name == "label_of":
            return list(graph.edges(self.texts.items[term[2]]))[term[1]][2] if term[1] >= 0 else None
        if name == "derived":
            source = self._text(graph, term[2])
            return None if source is None else self._applied[term[1]](source)
        if name == "joined":
            parts = [text for part in term[1:] if (text := self._text(graph, part)) is not None]
            return "".join(parts) if len(parts) == len(term) - 1 else None
        raise ValueError(f"`{name}` is no text")


def _with_numbered_slot(term: Term) -> Term:
    return word_beside(term[1], term[2]) if type(term) is list and term[0] == CODES["beside"] else term


def _one_for_each_match(atoms: list[ProposingMatch]) -> list[ProposingMatch]:
    return [
        [*match, [operation for atom in group for operation in atom[-1]]]
        for match, group in groupby(atoms, lambda atom: atom[:-1])
    ]


def operation_counts(rule: Rule) -> set[int]:
    """How many operations the `found` atoms of a rule can hold."""
    made = claims(rule.actions)
    once = sum(not claim.for_each for claim in made)
    return {once} if once == len(made) else {once, 1}


def open_terms(operations: Sequence[Term]) -> Iterator[Term]:
    """The values of these operations that are terms, and not the numbers of texts."""
    return (operation[-1] for operation in operations if type(operation[-1]) is list)


def as_asp(term: Term) -> str:
    """A term of the answer as clingo writes it."""
    return str(term) if type(term) is int else f"{NAMES[term[0]]}({','.join(map(as_asp, term[1:]))})"


class _TermWriter:
    """Writes the template of `MatchArguments`. Constants are kept apart, so that like rules share a clause."""

    def __init__(self, operations: Operations, pattern: Pattern, index: int) -> None:
        self._operations = operations
        self._pattern = pattern
        self.constants = [index]
        self.used: set[str] = set()

    def operation(self, claim: Claim) -> str:
        has_attribute, has_value = signature(claim.operation)
        arguments = list(map(self._party, claim.words))
        if has_attribute:
            arguments.append(self._text(claim.attribute))
        if has_value:
            written = claim.written
            arguments.append(self._cell(written) if isinstance(written, Cell) else self._value(written))
        return self._term(claim.operation, *arguments)

    def _party(self, party: Party) -> str:
        match party:
            case str():
                return self._variable(party)
            case Beside(anchor, offset):
                return self._term("beside", self._variable(anchor), self._constant(offset))
            case WholeSentence():
                return "0"
            case _:
                assert_never(party)

    def _value(self, value: Value) -> str:
        match value:
            case Text(text):
                return self._text(text)
            case AttributeOf(node, attribute):
                return self._term("value_of", self._variable(node), self._text(attribute))
            case LabelOf(edge):
                edges = (atom for atom in atoms(And(self._pattern.conditions)) if isinstance(atom, Edge))
                layer = next(atom.layer for atom in edges if atom.name == edge)
                return self._term("label_of", self._variable(edge), self._text(layer))
            case Cell(row, table, column):
                number = self._constant(self._operations.tables(table))
                return self._term("cell", number, self._variable(row), self._constant(column))
            case Derived(source, function):
                return self._term("derived", self._constant(self._operations.functions(function)), self._value(source))
            case Joined(parts):
                return self._term("joined", *map(self._value, parts))
            case _:
                assert_never(value)

    def _cell(self, cell: Cell) -> str:
        """A cell that is written as it is needs no term: clingo works out the number of its text."""
        return f"{self._constant(self._operations.first_text(cell.table, cell.column))}+{self._variable(cell.row)}"

    def _term(self, name: Name, *arguments: str) -> str:
        self.used.add(name)
        return f"{name}({','.join(arguments)})"

    def _variable(self, name: str) -> str:
        return f"{{{self._pattern.names.index(name)}}}"

    def _text(self, text: str) -> str:
        return self._constant(self._operations.texts(text))

    def _constant(self, number: int) -> str:
        self.constants.append(number)
        return f"{{k[{len(self.constants) - 1}]}}"
