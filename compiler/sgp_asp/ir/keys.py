"""What the matches of a search are counted by. Each key gives one text for a match, or none."""

from sgp_asp.ir.located import Located
from sgp_asp.ir.patterns import Condition
from sgp_asp.ir.values import Value
from sgp_asp.records import dataclass


@dataclass(frozen=True, slots=True)
class FirstOf(Located):
    """The first of these values that exists."""

    values: tuple[Value, ...]


@dataclass(frozen=True, slots=True)
class Metadata(Located):
    name: str


@dataclass(frozen=True, slots=True)
class Whether(Located):
    """`Yes` if the match also meets the condition, else `No`."""

    condition: Condition


@dataclass(frozen=True, slots=True)
class WordOrder(Located):
    """The names in the order of their words, as in `S << V << O`."""

    nodes: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class RelationKey(Located):
    """The label of the edge between two nodes, `__none__` or `__multi__`. One that leads back has a `-` before it."""

    head: str
    dependent: str
    both_ways: bool


@dataclass(frozen=True, slots=True)
class Gap(Located):
    """How many places `right` stands after `left`."""

    left: str
    right: str
    signed: bool


@dataclass(frozen=True, slots=True)
class Interval(Located):
    """The interval of this width that a number falls in, as in `[10, 20[`."""

    source: "Key"
    width: float
    least: float | None
    most: float | None


@dataclass(frozen=True, slots=True)
class Piece(Located):
    """One of the pieces of a text, counted from 0."""

    source: "Key"
    separator: str
    index: int


@dataclass(frozen=True, slots=True)
class Sum(Located):
    """`left + sign * right`, of whole numbers."""

    left: "Key"
    sign: int
    right: "Key"


@dataclass(frozen=True, slots=True)
class Several(Located):
    """The values of several keys as one, as in `(NOUN,Sing)`."""

    parts: tuple["Key", ...]


Key = FirstOf | Metadata | Whether | WordOrder | RelationKey | Gap | Interval | Piece | Sum | Several
