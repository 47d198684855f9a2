"""The numbered tests that a compiled program mentions, and which words and edges it needs facts about.

A program never holds a rule's tags, labels or regexes. It says `fits(Sentence,Word,7)`, and the vocabulary
knows what description 7 is. So rules that differ only in such constants have the same clauses.
"""

import operator
from collections.abc import Callable, Hashable
from typing import Generic, Literal, NamedTuple, TypeVar

from sgp_asp.asp.comparisons import number_key, whole_number
from sgp_asp.asp.text import quote
from sgp_asp.ir.descriptions import ANY_WORD, AllOf, Description, ValueTest
from sgp_asp.ir.values import Table, TextFunction

Key = TypeVar("Key", bound=Hashable)

OPERATORS: dict[str, Callable[[str, str], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Numbering(Generic[Key]):
    """Numbers things from 0 in order of first mention."""

    def __init__(self) -> None:
        self.items: list[Key] = []
        self._numbers: dict[Key, int] = {}

    def __call__(self, item: Key) -> int:
        number = self._numbers.setdefault(item, len(self.items))
        if number == len(self.items):
            self.items.append(item)
        return number


class View(NamedTuple):
    """One value of a word, edge or row, as the solver gets to compare it.

    With `against`, an operator and a text, the value exists only where that comparison holds.
    """

    field: str
    functions: tuple[TextFunction, ...] = ()
    kind: Literal["text", "number", "whole"] = "text"
    against: tuple[str, str] | None = None

    def term(self, value: str | None) -> str | None:
        """The ASP term for a raw value, if it has one."""
        for function in self.functions:
            value = None if value is None else function.apply(value)
        if value is None:
            return None
        if self.kind == "whole":
            number = whole_number(value)
            return None if number is None else str(number)
        convert = number_key if self.kind == "number" else str
        text = convert(value)
        if text is None:
            return None
        if self.against is None:
            return quote(text)
        other = convert(self.against[1])
        return "0" if other is not None and OPERATORS[self.against[0]](text, other) else None


class LinkKind(NamedTuple):
    """A kind of edge: `link(Sentence,Head,Dependent,Kind)`, or with the edge's index before the kind if `named`.

    The dependent's description is part of the kind, which spares a fact and a join for nearly every word. So can
    the head's be, where a pattern reaches that word by this edge and it is the dependent of no other. For the same
    reason an unnamed link can carry the dependent's `record`: `linkN(Sentence,Head,Dependent,Value...,Kind)`.
    """

    layer: str
    label: ValueTest
    named: bool
    dependent: int
    record: int | None = None
    head: int = 0


class Record(NamedTuple):
    """The values that a rule reads from one word or edge: `recordN(Sentence,Item,Value...)`."""

    views: tuple[View, ...]


class Rows(NamedTuple):
    """Part of a table: `rowsN(Row,Value...)`, where the field of each view is a column number.

    A row is left out if it has no value for one of the `views` or `filters`.
    """

    table: Table
    views: tuple[View, ...]
    filters: tuple[View, ...] = ()


class WantedFacts(NamedTuple):
    """The facts that a rule needs about a word: maybe that it `fits` a description, maybe a `record`."""

    fits: int | None = None
    record: int | None = None


class EdgeUse(NamedTuple):
    """A rule can use the edges of a kind between words of two descriptions, and needs these facts about them."""

    link: int
    head: int
    dependent: int
    of_head: WantedFacts = WantedFacts()
    of_dependent: WantedFacts = WantedFacts()
    record: int | None = None
    rightward: bool | None = None
    """Whether the dependent follows the head, if the pattern says."""
    owner: int = 0
    """Uses that are pruned by what they meet cannot be shared, so each has its own."""


class WordUse(NamedTuple):
    """A rule can use any word of a description."""

    description: int
    wanted: WantedFacts
    owner: int = 0


Role = tuple[int, int]
"""A use, and 0 for its head or only word, 1 for its dependent."""


class Vocabulary:
    def __init__(self, prune: bool = False) -> None:
        self.prune = prune
        self.meetings: list[tuple[Role, Role]] = []
        """If `prune`: a word is of no use in the first role unless it can also play the second."""
        self.descriptions = Numbering[Description]()
        self.links = Numbering[LinkKind]()
        self.records = Numbering[Record]()
        self.rows = Numbering[Rows]()
        self.uses = Numbering[EdgeUse | WordUse]()
        self.any_word = self.descriptions(ANY_WORD)

    def both(self, first: int, second: int) -> int:
        """The description of the words that fit two descriptions."""
        if first == self.any_word or second in (self.any_word, first):
            return first or second
        known = self.descriptions.items
        return self.descriptions(AllOf((known[first], known[second])))
