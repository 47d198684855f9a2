"""What a pattern has established up to some point, and how that carries over from alternatives."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from sgp_asp.diagnostics import Span, error, nearest
from sgp_asp.dialects.semgrex.patterns.siblings import Latest
from sgp_asp.dialects.semgrex.patterns.terms import KeyValue, Variable
from sgp_asp.ir.descriptions import ANYTHING, ValueTest
from sgp_asp.ir.patterns import Condition, Same
from sgp_asp.ir.values import AttributeOf, Derived, Joined, Text, Value

HIDDEN = "#"
"""Starts the variables that the user did not name; no written name can."""


class PatternScope:
    """The conditions of one conjunction, and what is known wherever they hold."""

    __slots__ = (
        "above",
        "conditions",
        "edges",
        "last",
        "neighbours",
        "nodes",
        "shadows",
        "stated",
        "tested",
        "unsure",
        "values",
    )

    def __init__(self) -> None:
        self.conditions: list[Condition] = []
        self.nodes: dict[str, str] = {}
        """The variable for each node name."""
        self.values: dict[str, Value | None] = {}
        """What each `$name` or label name stands for; None if alternatives disagree on it."""
        self.unsure: set[str] = set()
        """The node names, and the value names after a `$`, that only some matches bind."""
        self.tested: set[str] = set()
        """Those of them that a negation has referred to."""
        self.shadows: dict[str, str] = {}
        """For an unsure node, a variable that is its word where it has one and a sure word elsewhere."""
        self.last: Latest = {}
        self.edges: dict[tuple[str, str], ValueTest] = {}
        self.above: list[tuple[str, str]] = []
        self.neighbours: set[tuple[str, str]] = set()
        """The words that this conjunction itself puts side by side, left and right."""
        self.stated: dict[str, tuple[KeyValue, ...]] = {}

    def inner(self) -> "PatternScope":
        scope = PatternScope()
        scope.nodes, scope.values, scope.unsure = dict(self.nodes), dict(self.values), set(self.unsure)
        scope.last, scope.edges, scope.above = dict(self.last), dict(self.edges), list(self.above)
        scope.shadows, scope.tested = dict(self.shadows), set(self.tested)
        return scope

    def sure_nodes(self) -> list[str]:
        return [variable for name, variable in self.nodes.items() if name not in self.unsure]

    def taken(self) -> list[str]:
        """Variables for the words that have names. A word that is not bound cannot be compared; its shadow can."""
        return [*self.sure_nodes(), *(shadow for name, shadow in self.shadows.items() if name in self.unsure)]

    def cast_shadows(self, branches: Sequence["PatternScope"], filler: str, fresh: Callable[[], str]) -> None:
        """After `merge`, give a shadow to each node that it left unsure."""
        for name in [name for name in self.nodes if name in self.unsure and name not in self.shadows]:
            shadow = self.shadows[name] = fresh()
            for branch in branches:
                word = branch.shadows[name] if name in branch.unsure else branch.nodes.get(name, filler)
                branch.conditions.append(Same(shadow, word))

    def merge(self, branches: Sequence["PatternScope"], fresh: Callable[[], str]) -> None:
        """Learn what holds after one of the branches has. They may gain conditions that pass values out."""
        for name in dict.fromkeys(name for branch in branches for name in branch.values if name not in self.values):
            self.values[name] = _common_value(name, [branch for branch in branches if name in branch.values], fresh)
        for branch in branches:
            self.nodes.update(branch.nodes)
            self.tested |= branch.tested
        sure = [{*branch.nodes, *(f"${name}" for name in branch.values)} - branch.unsure for branch in branches]
        self.unsure = {*self.nodes, *(f"${name}" for name in self.values)} - set.intersection(*sure)
        self.above = [pair for pair in branches[0].above if all(pair in branch.above for branch in branches)]
        for pair, label in branches[0].edges.items():
            if all(pair in branch.edges for branch in branches):
                self.edges[pair] = label if all(branch.edges[pair] == label for branch in branches) else ANYTHING

    def node(self, name: str, where: Span) -> str:
        """A node that every match binds."""
        if name not in self.nodes:
            known = f"the search names {', '.join(self.nodes)}" if self.nodes else f"name it there, as in `{{}}={name}`"
            raise error("R010", f"the search has no node named `{name}`", where, known)
        if name in self.unsure:
            hint = "a word that is optional, or in only some alternatives, needs a rule of its own"
            raise error("R011", f"node `{name}` is not part of every match", where, hint)
        return self.nodes[name]

    def value(self, pieces: Sequence[Text | Variable], where: Span) -> Value:
        """A value that every match determines."""
        parts = [
            piece if isinstance(piece, Text) else piece.changed(self._variable(piece, where), where) for piece in pieces
        ]
        return parts[0] if len(parts) == 1 else Joined(tuple(parts), span=where)

    def _variable(self, variable: Variable, where: Span) -> Value:
        name = variable.name
        if variable.attribute:
            return AttributeOf(self.node(name, where), variable.attribute, span=where)
        if name not in self.values:
            close = nearest(name, self.values)
            hint = f"did you mean `${close}`?" if close else "bind it first, in the search or in a table lookup"
            if name in self.nodes:
                hint = f"say which attribute of the node, as in `${name}.lemma`"
            if name.isdigit():
                hint += "; a regex group needs a name: `(?<stem>.+)` gives `$stem`"
            raise error("R012", f"`${name}` has no value here", where, hint)
        value = self.values[name]
        if value is None or f"${name}" in self.unsure:
            hint = "bind it in every alternative, to the same attribute"
            raise error("R011", f"`{name}` does not have a value in every match", where, hint)
        return value


def _common_value(name: str, branches: Sequence[PatternScope], fresh: Callable[[], str]) -> Value | None:
    """One value for all branches. Where they read different words, a new variable stands for whichever it was."""
    carrier = fresh()
    moved = [_read_from(carrier, branch.values[name]) for branch in branches]
    if len({value for value, _ in moved}) > 1 or moved[0][0] is None:
        return None
    if len(branches) > 1 and len({word for _, word in moved}) == 1:
        return branches[0].values[name]
    for branch, (_, word) in zip(branches, moved, strict=True):
        branch.conditions.append(Same(word, carrier))
    return moved[0][0]


def _read_from(carrier: str, value: Value | None) -> tuple[Value | None, str]:
    """The value as read from another word, and the word that it was read from."""
    if isinstance(value, Derived):
        source, word = _read_from(carrier, value.source)
        return source and replace(value, source=source), word
    return (replace(value, node=carrier), value.node) if isinstance(value, AttributeOf) else (None, "")
