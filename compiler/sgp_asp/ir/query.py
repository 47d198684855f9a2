"""A pattern that is searched for, and not part of a rule."""

from collections.abc import Callable

from sgp_asp.diagnostics import Diagnostic, Span
from sgp_asp.graphs.graph import GraphModel
from sgp_asp.ir.keys import Key
from sgp_asp.ir.patterns import Edge, Pattern
from sgp_asp.records import dataclass


def _as_written(name: str, where: Span | None) -> str:
    return name


@dataclass(frozen=True, slots=True)
class Query:
    """`nodes` are those of the pattern's names that stand for words and were named by the user."""

    pattern: Pattern
    model: GraphModel
    nodes: tuple[str, ...]
    unique: tuple[str, ...] | None = None
    """Keep only the first match for each combination of these nodes' forms."""
    aligned: bool = False
    """Whether it is matched on two trees side by side."""
    attribute_named: Callable[[str, Span | None], str] = _as_written
    """The model's name for an attribute that is spelled as in the pattern."""
    warnings: tuple[Diagnostic, ...] = ()
    keys: tuple[Key, ...] = ()
    """What the matches are counted by."""

    def edges(self) -> dict[str, str]:
        """The named edges that every match has, each with its layer."""
        return {atom.name: atom.layer for atom in self.pattern.conditions if isinstance(atom, Edge) and atom.name}
